/* From the table that a shop has to a direction and a deviation in every row, for one axis. */
#pragma once

#include "engine/run/evaluation.h"

enum { TARGET, DIRECTION, RUN, DEVIATION, ACTUAL, AXIS_NAME };

extern const ColumnSpec POSITIONING_COLUMNS[];

/* Refuses numbers that cannot be deviations. */
bool readings_read(Evaluation *run, Table *table, Error *error);
