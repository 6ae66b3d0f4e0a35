#include "engine/maths/extremes.h"

#include <math.h>

/* A value within so many standard errors of the extreme may be the true one. */
#define TIE 2.8
/* No number of values that fits in memory widens that to this. */
#define WIDEST_TIE 8.5
/* On each side, for a coverage of 95.45 %. */
#define TAIL 0.02275
enum { MANY_TIES = 100, DRAWS = 200, GRID = 8192, STEPS_IN_NOISE = 20 };

static double among_ties(size_t ties, Noise noise)
{
    return ties ? noise.error * student_quantile(TAIL / (double)ties, noise.freedom) : NAN;
}

static size_t near_largest(Numbers values, double within)
{
    double largest = 0;
    for (size_t i = 0; i < values.count; i++) {
        largest = fabs(values.items[i]) > largest ? fabs(values.items[i]) : largest;
    }
    size_t ties = 0;
    for (size_t i = 0; i < values.count; i++) {
        ties += fabs(values.items[i]) >= largest - within;
    }
    return ties;
}

/* The pairs of rising values whose difference is so near to the range. */
static size_t near_range(Numbers sorted, double within)
{
    const double *v = sorted.items;
    double least = v[sorted.count - 1] - v[0] - within;
    size_t ties = 0;
    for (size_t high = 1, lows = 0; high < sorted.count; high++) {
        while (lows < high && v[high] - v[lows] >= least) {
            lows++;
        }
        ties += lows;
    }
    return ties;
}

double uncertainty_of_largest(Numbers values, Noise noise)
{
    return among_ties(near_largest(values, TIE * noise.error), noise);
}

double uncertainty_of_range(Numbers values, Noise noise)
{
    if (values.count < 2 || isnan(noise.error)) {
        return NAN;
    }
    sort_numbers(values.items, values.count);
    return among_ties(near_range(values, TIE * noise.error), noise);
}

/* Among very many values, noise lifts some by far more than TIE. So the ties are counted again
 * within what it would do to that many, until that settles. The noise counts as known here, as it
 * is where the values are many. */
static double among_many(Numbers values, Noise noise, size_t (*count_ties)(Numbers, double))
{
    enum { ROUNDS = 4, KNOWN = 1000 };
    size_t ties = count_ties(values, TIE * noise.error);
    for (int round = 0; round < ROUNDS && ties > MANY_TIES; round++) {
        ties = count_ties(values, among_ties(ties, (Noise){noise.error, KNOWN}));
    }
    return among_ties(ties, noise);
}

double uncertainty_of_peak(Numbers values, Noise noise)
{
    return isnan(noise.error) ? NAN : among_many(values, noise, near_largest);
}

/* Moves those to the front that lie `within` of either end. */
static Numbers near_the_ends(Numbers values, double within)
{
    Tally all = tally_of(values.items, values.count);
    size_t kept = 0;
    for (size_t i = 0; i < values.count; i++) {
        double value = values.items[i];
        if (value <= all.low + within || value >= all.high - within) {
            values.items[i] = values.items[kept];
            values.items[kept++] = value;
        }
    }
    return (Numbers){values.items, kept, kept};
}

/* Ties need only be counted roughly, so many values are sorted by rounding them to a fine grid. */
static void sort_roughly(Numbers values, double step)
{
    Tally all = tally_of(values.items, values.count);
    if (values.count < GRID || !(tally_range(&all) < step * (GRID - 1))) {
        sort_numbers(values.items, values.count);
        return;
    }
    size_t counts[GRID] = {0};
    for (size_t i = 0; i < values.count; i++) {
        counts[(size_t)((values.items[i] - all.low) / step)]++;
    }
    for (size_t bin = 0, at = 0; bin < GRID; bin++) {
        for (size_t k = 0; k < counts[bin]; k++) {
            values.items[at++] = step * (double)bin;
        }
    }
}

double uncertainty_of_zone(Numbers values, Noise noise)
{
    if (values.count < 2 || isnan(noise.error)) {
        return NAN;
    }
    Noise of_difference = {sqrt(2) * noise.error, noise.freedom};
    Numbers ends = near_the_ends(values, WIDEST_TIE * of_difference.error);
    sort_roughly(ends, noise.error / STEPS_IN_NOISE);
    return among_many(ends, of_difference, near_range);
}

double uncertainty_of_noise_alone(double (*draw)(const void *, Random *), const void *context,
                                  Noise noise)
{
    if (isnan(noise.error)) {
        return NAN;
    }
    Random random = random_seeded(1);
    double sizes[DRAWS];
    for (size_t i = 0; i < DRAWS; i++) {
        sizes[i] = draw(context, &random);
    }
    double widening = coverage_factor(noise.freedom) / 2;
    return select_rank(sizes, DRAWS, (size_t)((1 - 2 * TAIL) * DRAWS)) * noise.error * widening;
}
