/* The file of a rotary test, as the sphere's centre at each posture. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/rotary/table_axes.h"

extern const ColumnSpec POSTURE_COLUMNS[];

/* Whether any of the angles changes. */
bool postures_turn(const Table *rows);

/* They come in the file's order. */
bool postures_read(Evaluation *run, const RotaryTable *table, Postures *postures, Error *error);

/* Whether a log of actual positions could give both for one command. */
bool angles_agree(double a, double b);
