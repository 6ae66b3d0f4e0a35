#include "suites/positioning/scatter.h"

#include "engine/maths/extremes.h"
#include "engine/maths/fit.h"

#include <math.h>

/* One target is taken to scatter more than the rest if its variance is so many of its standard
 * deviations above theirs. */
#define STICKY 6.0
/* The same for the means of the passes. */
#define PASSES_DIFFER 2.0
/* A drift must explain so many times the variance that chance would, and this share of all of it.
 */
#define CLEAR_DRIFT 12.0
#define LEAST_SHARE 0.15
/* To be steady, it must explain this share of how the passes differ as wholes. */
#define STEADY_SHARE 0.6
enum { FEWEST_DEGREES = 8 };

/* The means at each target, of one direction or of both. */
typedef struct {
    Numbers values;
    const Tally *low, *high; /* the readings of the extreme ones */
} Means;

static void add_mean(Arena *arena, Means *means, const Tally *readings)
{
    if (readings->count) {
        LIST_PUSH(arena, &means->values, readings->mean);
        means->low = !means->low || readings->mean < means->low->mean ? readings : means->low;
        means->high = !means->high || readings->mean > means->high->mean ? readings : means->high;
    }
}

/* Of one reading. */
static Noise pooled_noise(const Targets *targets)
{
    Noise noise = {0, 0};
    for (size_t i = 0; i < WAYS * targets->all.count; i++) {
        const Tally *readings = &targets->all.items[i / WAYS].readings[i % WAYS];
        noise.error += readings->scatter;
        noise.freedom += readings->count ? (double)readings->count - 1 : 0;
    }
    return (Noise){sqrt(noise.error / noise.freedom), noise.freedom};
}

static bool exceeds_chance(double variance, double freedom, Noise pooled, double deviations)
{
    return variance > pooled.error * pooled.error * (1 + deviations * sqrt(2 / freedom));
}

/* Of the sum or the difference of these means. */
static Noise noise_of(Noise pooled, const Tally *const *means, size_t count)
{
    double variance = 0;
    double freedom = pooled.freedom;
    for (size_t i = 0; i < count; i++) {
        double own_freedom = (double)means[i]->count - 1;
        double own = tally_deviation(means[i]);
        bool is_sticky = exceeds_chance(own * own, own_freedom, pooled, STICKY);
        variance += pow(is_sticky ? own : pooled.error, 2) / (double)means[i]->count;
        freedom = is_sticky ? fmin(freedom, own_freedom) : freedom;
    }
    return (Noise){sqrt(variance), freedom};
}

static double of_range(Noise pooled, Means means)
{
    return means.values.count
               ? uncertainty_of_range(means.values,
                                      noise_of(pooled, (const Tally *[]){means.low, means.high}, 2))
               : NAN;
}

static double reversal_of(const Target *target)
{
    return fabs(target->readings[UP].mean - target->readings[DOWN].mean);
}

static void add_two_way(Arena *arena, const Targets *targets, Noise pooled, Uncertainties *found)
{
    Numbers middles = {0};
    Numbers reversals = {0};
    const Target *first = targets->all.items;
    const Target *low = first;
    const Target *high = first;
    const Target *loosest = first;
    for (const Target *target = first; target < first + targets->all.count; target++) {
        LIST_PUSH(arena, &middles, target_mean(target));
        LIST_PUSH(arena, &reversals, reversal_of(target));
        low = target_mean(target) < target_mean(low) ? target : low;
        high = target_mean(target) > target_mean(high) ? target : high;
        loosest = reversal_of(target) > reversal_of(loosest) ? target : loosest;
    }
    Noise of_middles = noise_of(pooled,
                                (const Tally *[]){&low->readings[UP], &low->readings[DOWN],
                                                  &high->readings[UP], &high->readings[DOWN]},
                                4);
    of_middles.error /= 2;
    found->m = uncertainty_of_range(middles, of_middles);
    found->b = uncertainty_of_largest(
        reversals,
        noise_of(pooled, (const Tally *[]){&loosest->readings[UP], &loosest->readings[DOWN]}, 2));
}

/* The sum of squares that an offset for each pass would explain. */
static double squares_between_passes(const Targets *targets)
{
    double squares = 0;
    for (size_t pass = 0; pass < WAYS * targets->most_runs; pass++) {
        Tally offs = {0};
        for (size_t i = 0; i < targets->all.count; i++) {
            const Target *target = &targets->all.items[i];
            if (pass / WAYS < target->runs[pass % WAYS].count) {
                tally_add(&offs, target->runs[pass % WAYS].items[pass / WAYS].y -
                                     target->readings[pass % WAYS].mean);
            }
        }
        squares += (double)offs.count * offs.mean * offs.mean;
    }
    return squares;
}

/* An offset of a whole pass does not average out over the targets. NaN unless they clearly have
 * some. */
static double of_mean_reversal(const Targets *targets, Noise pooled)
{
    double runs = (double)targets->most_runs;
    double freedom = WAYS * (runs - 1);
    double variance = squares_between_passes(targets) / freedom;
    return exceeds_chance(variance, freedom, pooled, PASSES_DIFFER)
               ? coverage_factor(freedom) *
                     sqrt(WAYS * variance / runs / (double)targets->all.count)
               : NAN;
}

Uncertainties scatter_uncertainties(Arena *arena, const Targets *targets)
{
    Noise pooled = pooled_noise(targets);
    Means means[WAYS + 1] = {0};
    for (size_t i = 0; i < WAYS * targets->all.count; i++) {
        const Tally *readings = &targets->all.items[i / WAYS].readings[i % WAYS];
        add_mean(arena, &means[i % WAYS], readings);
        add_mean(arena, &means[WAYS], readings);
    }
    Uncertainties found = {{NAN, NAN, NAN}, NAN, NAN, NAN, .runs_agree = pooled.error == 0};
    for (size_t way = 0; way <= WAYS && !found.runs_agree; way++) {
        found.e_way[way] = of_range(pooled, means[way]);
    }
    if (targets->measured[UP] && targets->measured[DOWN] && !found.runs_agree) {
        add_two_way(arena, targets, pooled, &found);
        found.b_mean = of_mean_reversal(targets, pooled);
    }
    return found;
}

/* A screw that warms up drifts most at its free end, so each end has a rate of its own. */
double scatter_drift(Arena *arena, const Targets *targets)
{
    double start = targets->all.items[0].position;
    double travel = targets->all.items[targets->all.count - 1].position - start;
    Numbers design = {0};
    Numbers offs = {0};
    for (size_t i = 0; i < WAYS * targets->all.count; i++) {
        const Target *target = &targets->all.items[i / WAYS];
        const Points *runs = &target->runs[i % WAYS];
        double along = (target->position - start) / travel;
        for (size_t run = 0; run < runs->count; run++) {
            double later = (double)run - (double)(runs->count - 1) / 2;
            LIST_PUSH(arena, &design, later * (1 - along));
            LIST_PUSH(arena, &design, later * along);
            LIST_PUSH(arena, &offs, runs->items[run].y - target->readings[i % WAYS].mean);
        }
    }
    Noise pooled = pooled_noise(targets);
    Fit fit;
    if (pooled.freedom < FEWEST_DEGREES ||
        !fit_linear(arena, design.items, offs.items, offs.count, 2, &fit)) {
        return 0;
    }
    double all = pooled.error * pooled.error * pooled.freedom;
    double left = fit.rms * fit.rms * (double)fit.count;
    bool is_clear = (all - left) / 2 > CLEAR_DRIFT * left / (pooled.freedom - 2) &&
                    all - left > LEAST_SHARE * all &&
                    all - left > STEADY_SHARE * squares_between_passes(targets);
    const double *rates = fit.parameters;
    return is_clear ? rates[fabs(rates[1]) > fabs(rates[0])] * (double)(targets->most_runs - 1) : 0;
}
