/* The metrics, notes and figures of the error table itself. */
#pragma once

#include "engine/machine/error_model.h"
#include "engine/run/evaluation.h"

void table_checks_add(Evaluation *run, const ErrorTable *table, const ErrorModel *model);

/* Adds how the machine has changed. `table` is that of `actual`. */
bool table_checks_compare(Evaluation *run, const ErrorModel *earlier, const ErrorTable *table,
                          const ErrorModel *actual, Error *error);
