/* The tool point against the B axis: depth(b) = D + dx sin b + dz (1 - cos b). */
#pragma once

#include "engine/run/evaluation.h"

extern const ColumnSpec B_GROOVE_COLUMNS[];
extern const ColumnSpec B_PROFILE_COLUMNS[];

/* Adds the metrics and figures, and gives (dx, 0, dz). */
bool b_axis_evaluate(Evaluation *run, Vec3 *offset, Error *error);
