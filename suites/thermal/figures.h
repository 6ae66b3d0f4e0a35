/* The readings with their model, what it leaves of them, and a table of series that differ. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/thermal/findings.h"

void thermal_draw(Evaluation *run, const Findings *findings);
