/* Compensates a program or a test path, and reports the errors along it before and after. */
#pragma once

#include "engine/machine/error_model.h"
#include "engine/run/evaluation.h"

/* The errors are those on `actual`, unless that is NULL. */
bool path_compensate(Evaluation *run, ErrorModel *model, ErrorModel *actual, Error *error);
