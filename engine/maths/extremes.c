#include "engine/maths/extremes.h"

#include <math.h>

/* A value within so many standard errors of the extreme may be the true one. */
#define TIE 2.8
/* On each side, for a coverage of 95.45 %. */
#define TAIL 0.02275

static double among_ties(size_t ties, Noise noise)
{
    return ties ? noise.error * student_quantile(TAIL / (double)ties, noise.freedom) : NAN;
}

double uncertainty_of_largest(Numbers values, Noise noise)
{
    Tally all = tally_of(values.items, values.count);
    size_t ties = 0;
    for (size_t i = 0; i < values.count; i++) {
        ties += fabs(values.items[i]) >= tally_largest(&all) - TIE * noise.error;
    }
    return among_ties(ties, noise);
}

double uncertainty_of_range(Numbers values, Noise noise)
{
    if (values.count < 2 || isnan(noise.error)) {
        return NAN;
    }
    sort_numbers(values.items, values.count);
    const double *v = values.items;
    double least = v[values.count - 1] - v[0] - TIE * noise.error;
    size_t ties = 0;
    for (size_t high = 1, lows = 0; high < values.count; high++) {
        while (lows < high && v[high] - v[lows] >= least) {
            lows++;
        }
        ties += lows;
    }
    return among_ties(ties, noise);
}
