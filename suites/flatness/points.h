/* Flatness from probed or scanned points. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/flatness/result.h"

extern const ColumnSpec FLATNESS_POINT_COLUMNS[];

bool points_evaluate(Evaluation *run, Surface *surface, Error *error);
