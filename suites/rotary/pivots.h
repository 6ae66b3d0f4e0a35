/* The values to enter in a control. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/rotary/table_axes.h"

void pivots_list(Evaluation *run, const RotaryTable *table);

/* Writes the pins of LinuxCNC's kinematics for a table of two axes. */
bool pivots_export(Evaluation *run, const RotaryTable *table, Error *error);
