/* Compensates a program or a test path, and reports the errors along it before and after. */
#pragma once

#include "engine/machine/error_model.h"
#include "engine/run/evaluation.h"

bool path_compensate(Evaluation *run, ErrorModel *model, Error *error);
