/* The uncertainty of the largest, or of the range, of several noisy values. Noise lets whichever
 * of the near ties it favours win, so the more there are, the further off the result can be. */
#pragma once

#include "engine/maths/statistics.h"

/* A standard error, and the degrees of freedom that it rests on. */
typedef struct {
    double error;
    double freedom;
} Noise;

/* Of the largest in size. `noise` is that of one value. */
double uncertainty_of_largest(Numbers values, Noise noise);

/* Of the largest minus the smallest. `noise` is that of the difference of two. Sorts the values. */
double uncertainty_of_range(Numbers values, Noise noise);
