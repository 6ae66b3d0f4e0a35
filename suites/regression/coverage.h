/* How well the stated uncertainties hold, for each kind of result on each kind of machine. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/regression/trial.h"

/* The members of a family that have one unit count as one kind. */
typedef struct {
    const char *imperfection; /* or NULL */
    const char *family;
    const Unit *unit;
    Numbers misses, uncertainties;
    size_t covered;
} ResultKind;

typedef LIST(ResultKind) Coverage;

void coverage_add(Arena *arena, Coverage *coverage, const char *imperfection, const Result *result);

/* The share of all results that had the truth within their uncertainty. */
double coverage_share(const Coverage *coverage);

/* Lists the kinds. Returns the largest ratio of a median uncertainty to what was needed, which is
 * the 95th percentile of the misses. */
double coverage_list(Evaluation *run, const Coverage *coverage);
