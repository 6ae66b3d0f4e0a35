#include "suites/straightness/agreement.h"

#include "engine/maths/correlated.h"
#include "engine/maths/noise.h"

enum { MOST_COMPARED = 50, WELL_KNOWN = 100 };

/* Shapes differ if by so many times their uncertainty. */
#define SHAPES_DIFFER 1.2

/* The weight of each station's mean in the slope of the line. */
static double *weights_of_stations(Arena *arena, const Runs *runs, Points heights)
{
    const double *of_heights = profile_slope_weights(arena, heights);
    double *weights = NEW_ARRAY(arena, double, runs->stations.count);
    double behind = 0;
    for (size_t i = 0, at = 0; i < runs->stations.count; i++) {
        if (runs->stations.items[i].values.count) {
            behind += of_heights[at];
            weights[i] = runs->are_slopes
                             ? -behind * (heights.items[at + 1].x - heights.items[at].x)
                             : of_heights[at];
            at++;
        }
    }
    return weights;
}

/* What the means and the runs' zeros leave, run after run. It is enlarged by what the means took
 * out of it. */
typedef struct {
    Points points;
    Numbers values, weights;
    Numbers enlargements;
    Indices starts; /* of each run, and then their number */
} Left;

static Left left_of(Arena *arena, const Runs *given, const double *weights)
{
    Runs runs = *given;
    runs.stations.items = NEW_ARRAY(arena, Station, runs.stations.count);
    const double *zeros = runs_fit_zeros(arena, &runs);
    Left left = {0};
    size_t last_run = SIZE_MAX;
    for (const Reading *r = runs.readings.items; r < runs.readings.items + runs.readings.count;
         r++) {
        const Tally *values = &runs.stations.items[r->station].values;
        double count = (double)values->count;
        if (!runs_repeat(&runs, r)) {
            continue;
        }
        if (r->run != last_run) {
            LIST_PUSH(arena, &left.starts, left.values.count);
        }
        last_run = r->run;
        double enlargement = sqrt(count / (count - 1));
        double value = (r->value - zeros[r->run] - values->mean) * enlargement;
        LIST_PUSH(arena, &left.enlargements, enlargement);
        LIST_PUSH(arena, &left.points, vec3(r->position, 0, value));
        LIST_PUSH(arena, &left.values, value);
        LIST_PUSH(arena, &left.weights, weights[r->station] / count);
    }
    LIST_PUSH(arena, &left.starts, left.values.count);
    return left;
}

static Points run_of(const Left *left, size_t run)
{
    return (Points){left->points.items + left->starts.items[run],
                    left->starts.items[run + 1] - left->starts.items[run], 0};
}

/* The most that the shape of one run differs from that of the others, where their roughness does
 * not explain that. */
static double disagreement_of(Arena *arena, const Runs *runs, const Left *left, double rounding)
{
    Scatter roughness = {0};
    for (size_t run = 0; run + 1 < left->starts.count; run++) {
        scatter_add_along(&roughness, run_of(left, run));
    }
    Noise noise = {fmax(scatter_noise(roughness).error, rounding), WELL_KNOWN};
    double largest = 0;
    for (size_t run = 0; run + 1 < left->starts.count && run < MOST_COMPARED; run++) {
        Points own = run_of(left, run);
        if (own.count < 3 || own.items[0].x == own.items[own.count - 1].x) {
            continue;
        }
        Estimate shape = profile_straightness(
            arena, &(Profile){runs_heights(arena, runs, own), runs->are_slopes, noise},
            BY_MINIMUM_ZONE);
        double from_others = shape.value * left->enlargements.items[left->starts.items[run]];
        largest =
            shape.value <= SHAPES_DIFFER * shape.uncertainty ? largest : fmax(largest, from_others);
    }
    return largest;
}

Agreement runs_agreement(Arena *arena, const Runs *runs, double unit)
{
    Points means = runs_means(arena, runs);
    const double *weights = weights_of_stations(arena, runs, runs_heights(arena, runs, means));
    Left left = left_of(arena, runs, weights);
    size_t repeated = 0;
    double fewest = INFINITY;
    double squares = 0;
    for (size_t i = 0; i < runs->stations.count; i++) {
        size_t count = runs->stations.items[i].values.count;
        repeated += count > 1;
        fewest = count ? fmin(fewest, (double)count) : fewest;
        squares += weights[i] * weights[i];
    }
    Agreement agreement = {.has_repeats = 2 * repeated > means.count, .slope = NAN};
    Scatter scatter = {0};
    if (agreement.has_repeats) {
        Tally all = tally_of(left.values.items, left.values.count);
        double spare = (double)(left.values.count - repeated);
        scatter = (Scatter){all.scatter * spare / (double)all.count / fewest,
                            spare - (double)(left.starts.count - 2)};
        Residuals residuals = {left.values.items, left.values.count, left.starts.count - 1,
                               left.starts};
        Covariance wander =
            series_covariance(arena, &residuals, (const double *[]){left.weights.items}, 1);
        agreement.slope = covariance_uncertainty_at(&wander, 0);
    } else {
        scatter_add_along(&scatter, means);
    }
    Noise rounding =
        noise_with_rounding((Noise){0, 0}, runs->written.items, runs->written.count, unit);
    agreement.noise =
        noise_with_rounding(scatter_noise(scatter), runs->written.items, runs->written.count, unit);
    double independent =
        coverage_factor(agreement.noise.freedom) * agreement.noise.error * sqrt(squares);
    agreement.slope = isnan(independent) ? NAN : fmax(independent, agreement.slope);
    agreement.disagreement = disagreement_of(arena, runs, &left, rounding.error);
    return agreement;
}
