#include "suites/tool_setting/tip.h"

#include <string.h>

/* In uncertainties of the bow. */
#define CLEAR_BOW 1.5

static double secant_of(double slope)
{
    return hypot(1, slope);
}

double shoulder_depth(const Floor *floor, double stylus)
{
    const double *p = floor->parameters;
    if (floor->shape == FLOOR_ARC) {
        return -p[FLOOR_LOWEST] * stylus / (p[FLOOR_TIP] + stylus);
    }
    return stylus * (1 - 1 / secant_of(fmax(p[FLOOR_LEFT_SLOPE], p[FLOOR_RIGHT_SLOPE])));
}

/* The centre and the lowest height. Levelling has moved the path down by one radius already. */
static Vec3 lowest_point(FloorShape shape, const double *p, double stylus)
{
    if (shape != FLOOR_V) {
        return vec3(p[FLOOR_CENTRE], p[FLOOR_LOWEST], 0);
    }
    double left_drop = stylus * (secant_of(p[FLOOR_LEFT_SLOPE]) - 1);
    double right_drop = stylus * (secant_of(p[FLOOR_RIGHT_SLOPE]) - 1);
    double aside = (right_drop - left_drop) / (p[FLOOR_LEFT_SLOPE] + p[FLOOR_RIGHT_SLOPE]);
    return vec3(p[FLOOR_CENTRE] + aside,
                p[FLOOR_LOWEST] + p[FLOOR_RIGHT_SLOPE] * aside - right_drop, 0);
}

static void gradient_of(const Floor *floor, double stylus, size_t coordinate,
                        double gradient[FLOOR_SIZE])
{
    const double step = 1e-6;
    double at = lowest_point(floor->shape, floor->parameters, stylus).at[coordinate];
    for (size_t j = 0; j < FLOOR_SIZE; j++) {
        double moved[FLOOR_SIZE];
        memcpy(moved, floor->parameters, sizeof moved);
        moved[j] += step;
        gradient[j] = (lowest_point(floor->shape, moved, stylus).at[coordinate] - at) / step;
    }
}

/* A part of the trace that is rougher than the whole counts for so much more. */
typedef struct {
    double lands, floor;
} Roughness;

/* The lands count through the levelling, which lowers and tilts the whole floor. */
static double *weights_on_trace(Arena *arena, const Lands *lands, const Floor *floor,
                                const double *gradient, Roughness roughness)
{
    double *weights = NEW_ARRAY(arena, double, lands->levelled.count);
    const double *of_floor = floor_weights(arena, floor, gradient);
    double by_line[2] = {0, 0};
    for (size_t i = 0; i < floor->used.count; i++) {
        weights[(size_t)floor->used.items[i].z] = of_floor[i] * roughness.floor;
        by_line[0] -= of_floor[i];
        by_line[1] -= of_floor[i] * (floor->used.items[i].x - lands->middle);
    }
    const double *of_lands = fit_weights(arena, &lands->line, by_line);
    for (size_t i = 0; i < lands->used.count; i++) {
        weights[lands->used.items[i]] = of_lands[i] * roughness.lands;
    }
    return weights;
}

/* What may be so, but is not taken to be: that the plate is bowed, or that the stylus reached a
 * blunt tip. */
static double doubt_of_depth(Arena *arena, const Lands *lands, const Floor *floor, Vec3 lowest,
                             double of_noise)
{
    Estimate bow = lands_bow(arena, lands, lowest.x);
    double of_bow =
        fabs(bow.value) > CLEAR_BOW * bow.uncertainty ? fabs(bow.value) + bow.uncertainty : 0;
    return fmax(of_bow, fabs(floor->blunt_lowest - lowest.y) + 2 * of_noise);
}

/* The lands and the floor are one series. */
Tip tip_of(Arena *arena, const Lands *lands, const Floor *floor, double stylus)
{
    double *left = lands_residuals(arena, lands);
    Tally all = tally_of(lands->line.residuals, lands->line.count);
    for (size_t i = 0; i < floor->used.count; i++) {
        tally_add(&all, left[(size_t)floor->used.items[i].z] = floor_residual(floor, i));
    }
    const double *weights[2];
    for (size_t k = 0; k < COUNT_OF(weights); k++) {
        double gradient[FLOOR_SIZE];
        gradient_of(floor, stylus, k, gradient);
        /* A wave across the floor passes for a shift of its centre, and shows only on the lands. */
        double on_floor = fmax(floor->rms, k == FLOOR_CENTRE ? lands->line.rms : 0);
        Roughness roughness = {fmax(lands->line.rms / tally_rms(&all), 1),
                               fmax(on_floor / tally_rms(&all), 1)};
        weights[k] = weights_on_trace(arena, lands, floor, gradient, roughness);
    }
    Residuals residuals = {left, lands->levelled.count,
                           .fitted = lands->line.size + floor->fit.size};
    Covariance covariance = series_covariance(arena, &residuals, weights, COUNT_OF(weights));
    Vec3 lowest = lowest_point(floor->shape, floor->parameters, stylus);
    Tip tip = {
        {lowest.x, hypot(covariance_uncertainty_at(&covariance, 0), floor->rivalry[FLOOR_CENTRE])},
        {-lowest.y,
         hypot(covariance_uncertainty_at(&covariance, 1), floor->rivalry[FLOOR_LOWEST])}};
    tip.depth.uncertainty = fmax(
        tip.depth.uncertainty, doubt_of_depth(arena, lands, floor, lowest, tip.depth.uncertainty));
    return tip;
}
