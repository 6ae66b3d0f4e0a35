/* An error table in the report. */
#pragma once

#include "engine/machine/error_table.h"
#include "engine/run/evaluation.h"

/* A figure for each axis. `prefix` starts their captions, as "Change of the " does. */
void error_figures_add(Evaluation *run, const ErrorTable *table, const char *prefix);

/* Cautions if the table, whose longest deviation is `largest`, is mostly noise. `name` starts the
 * sentence. */
void error_table_check_noise(Evaluation *run, const char *name, const ErrorTable *table,
                             double largest);
