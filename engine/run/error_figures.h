/* An error table as figures, one for each axis. */
#pragma once

#include "engine/machine/error_table.h"
#include "engine/run/evaluation.h"

void error_figures_add(Evaluation *run, const ErrorTable *table);
