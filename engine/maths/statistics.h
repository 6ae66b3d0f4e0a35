/* Summaries of samples, and the distributions behind stated uncertainties. A summary of too few
 * values is NaN. */
#pragma once

#include "engine/base/arena.h"

/* A value with its expanded uncertainty (95.45 %), which is NaN where none is known. */
typedef struct {
    double value;
    double uncertainty;
} Estimate;

/* A running summary that needs no storage. A zeroed one is empty. */
typedef struct {
    size_t count;
    double mean, scatter, low, high;
} Tally;

void tally_add(Tally *tally, double value);
Tally tally_of(const double *values, size_t count);
double tally_mean(const Tally *tally);
double tally_deviation(const Tally *tally); /* the sample standard deviation */
double tally_rms(const Tally *tally);
double tally_range(const Tally *tally);
double tally_largest(const Tally *tally); /* in size */

/* The mean with the uncertainty that the scatter gives it. */
Estimate tally_estimate(const Tally *tally);

void sort_numbers(double *values, size_t count);

/* Reorders the values. Takes linear time. */
double median_in_place(double *values, size_t count);

/* The median of the five values about `at`, which one or two strays do not move. There must be five
 * or more, `stride` bytes apart. */
double median_of_five(const void *values, size_t stride, size_t count, size_t at);

/* The value that sorting would put at `rank`. Leaves it there, with none larger before it. */
double select_rank(double *values, size_t count, size_t rank);

typedef struct {
    double from, to;
    double usual; /* the median step */
} Gap;

/* The widest step between two or more rising values. */
Gap widest_gap(Arena *arena, const double *values, size_t count);

double normal_cdf(double z);

/* Student's t for the coverage that k = 2 has under a normal distribution, 95.45 %. It tends to 2,
 * and is NaN below one degree of freedom. */
double coverage_factor(double degrees_of_freedom);

/* The t that Student's distribution exceeds with a probability of `tail`, which is below a half. */
double student_quantile(double tail, double degrees_of_freedom);
