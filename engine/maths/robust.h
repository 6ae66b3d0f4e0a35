/* Linear fits that stray points do not move. */
#pragma once

#include "engine/maths/fit.h"

typedef struct {
    Fit fit; /* of the kept observations only */
    bool *kept;
    size_t rejected;
    double limit; /* a larger residual is rejected */
} RobustFit;

/* Starts from the best of many random subsets, so that up to a quarter of the points may be wild,
 * and then rejects what lies over five standard deviations off. A residual within `least_limit` is
 * always kept. With too few points to tell, all are. The same data give the same result. */
bool fit_robust(Arena *arena, const double *design, const double *observed, size_t count,
                size_t size, double least_limit, RobustFit *robust);
