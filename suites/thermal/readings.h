/* From the table of readings to one log per series. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/thermal/log.h"

extern const ColumnSpec LOG_COLUMNS[];

/* Keeps the readings from `from` to `to`. Each series counts from the zero of its elapsed time, or
 * else from its first reading, and a note says which. */
bool logs_read(Evaluation *run, Logs *logs, Error *error);
