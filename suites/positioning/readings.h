/* From the table that a shop has to a direction and a deviation in every row, for one axis. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/positioning/columns.h"

/* Refuses numbers that cannot be deviations. */
bool readings_read(Evaluation *run, Table *table, Error *error);
