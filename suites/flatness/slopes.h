/* Flatness from a level or an autocollimator. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/flatness/result.h"

/* Adds the metrics and figures that only lines give. */
bool slopes_evaluate(Evaluation *run, Surface *surface, Error *error);
