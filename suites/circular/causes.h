/* The diagnosis as metrics, as a ranking of causes, and as advice. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/circular/diagnosis.h"

/* `slack` is an error of the path that its noise does not show. */
void causes_report(Evaluation *run, const Path *path, const Diagnosis *diagnosis, double slack);
