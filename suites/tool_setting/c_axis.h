/* The tool point against the C axis: offset = (position at 0 - position at 180) / 2 - commanded. */
#pragma once

#include "engine/run/evaluation.h"

extern const ColumnSpec C_GROOVE_COLUMNS[];
extern const ColumnSpec C_PROFILE_COLUMNS[];

/* Adds the metrics and figures, and gives (dx, dy, 0). An axis without grooves gives 0. */
bool c_axis_evaluate(Evaluation *run, Vec3 *offset, Error *error);
