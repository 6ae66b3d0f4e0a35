/* From the table of readings to one log per series. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/thermal/settling.h"

extern const ColumnSpec LOG_COLUMNS[];

/* Keeps the readings from `from` to `to`, and starts each series at time 0. */
bool logs_read(Evaluation *run, Logs *logs, Error *error);
