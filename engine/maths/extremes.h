/* The uncertainty of the largest, or of the range, of several noisy values. Noise lets whichever
 * of the near ties it favours win, so the more there are, the further off the result can be. */
#pragma once

#include "engine/maths/random.h"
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

/* The same two for the readings of a trace or a surface, which may be millions. `noise` is that of
 * one value, for both. The second spoils the values. */
double uncertainty_of_peak(Numbers values, Noise noise);
double uncertainty_of_zone(Numbers values, Noise noise);

/* Of a zone whose heights are sums of readings, and so err together. Noise cannot change a zone by
 * more than the zone that it makes of a perfect shape. `draw` gives that for readings with a
 * standard deviation of 1. */
double uncertainty_of_noise_alone(double (*draw)(const void *context, Random *random),
                                  const void *context, Noise noise);
