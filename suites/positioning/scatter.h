/* What the scatter of the runs says: how sure the parameters of the means are, and whether the axis
 * drifted while it was measured. */
#pragma once

#include "suites/positioning/targets.h"

/* Expanded uncertainties, which are NaN without a second run. */
typedef struct {
    double e_way[WAYS + 1]; /* each direction, and then both */
    double m, b;
    double b_mean;   /* from offsets between the passes, if there are any */
    bool runs_agree; /* to the last digit, so that they show no scatter */
} Uncertainties;

Uncertainties scatter_uncertainties(Arena *arena, const Targets *targets);

/* The change from the first run to the last, at the end of the axis where it is larger. It is 0
 * unless it is steady and clearly there. */
double scatter_drift(Arena *arena, const Targets *targets);
