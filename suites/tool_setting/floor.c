#include "suites/tool_setting/floor.h"

#include "engine/base/units.h"

#include <string.h>

enum { ROUNDS = 5, MOST_IN_EARLY_ROUNDS = 400 };

/* Five standard deviations, in medians of the absolute residual. */
#define STRAY_IN_MEDIANS 7.4
/* A stray counts against a shape as a point four standard deviations off does. */
#define COST_OF_A_STRAY 16
/* A tip is proved round or flat if that costs so much less than a sharp one. */
#define PROOF_OF_A_TIP 10
/* However rough a trace is, its floor counts as so many independent points. */
#define FEWEST_INDEPENDENT 12

static const size_t UNKNOWNS[FLOOR_SHAPES] = {3, 4, 5, 5};

static double height_of(FloorShape shape, const double *p, double x, double gradient[FLOOR_SIZE])
{
    double off = fabs(x - p[FLOOR_CENTRE]);
    double sense = x > p[FLOOR_CENTRE] ? 1 : -1;
    size_t side = sense > 0 ? FLOOR_RIGHT_SLOPE : FLOOR_LEFT_SLOPE;
    double slope = p[side];
    double secant = sqrt(1 + slope * slope);
    double tip = shape == FLOOR_V ? 0 : p[FLOOR_TIP];
    double flank_from = shape == FLOOR_FLAT_TIP ? tip : tip * slope / secant;
    gradient[FLOOR_LOWEST] = 1;
    if (shape != FLOOR_ARC && off >= flank_from) {
        gradient[FLOOR_CENTRE] = -sense * slope;
        gradient[side] = off - flank_from;
        gradient[FLOOR_TIP] = shape == FLOOR_FLAT_TIP ? -slope : 1 - secant;
        return p[FLOOR_LOWEST] + slope * off + tip * gradient[FLOOR_TIP];
    }
    if (shape == FLOOR_FLAT_TIP) {
        return p[FLOOR_LOWEST];
    }
    double below_centre = sqrt(tip * tip - off * off);
    gradient[FLOOR_CENTRE] = -sense * off / below_centre;
    gradient[FLOOR_TIP] = 1 - tip / below_centre;
    return p[FLOOR_LOWEST] + tip - below_centre;
}

double floor_height(const Floor *floor, double x)
{
    double unused[FLOOR_SIZE];
    return height_of(floor->shape, floor->parameters, x, unused);
}

/* An arc is fitted as a circle, whose parameters are its centre and radius, and whose residuals are
 * positive outside it, which is downwards. */
double floor_residual(const Floor *floor, size_t point)
{
    return floor->shape == FLOOR_ARC ? -floor->fit.residuals[point] : floor->fit.residuals[point];
}

double *floor_weights(Arena *arena, const Floor *floor, const double gradient[FLOOR_SIZE])
{
    const double of_circle[] = {-gradient[FLOOR_CENTRE], -gradient[FLOOR_LOWEST],
                                gradient[FLOOR_LOWEST] - gradient[FLOOR_TIP]};
    return fit_weights(arena, &floor->fit, floor->shape == FLOOR_ARC ? of_circle : gradient);
}

static Floor arc_floor(Arena *arena, Points points)
{
    Points kept = points_on_round(arena, points, 2, LEAST_STRAY);
    Fit fit;
    if (!fit_circle(arena, kept, &fit) || fit.parameters[1] < points.items[0].y) {
        return (Floor){.rms = INFINITY};
    }
    const double *p = fit.parameters;
    return (Floor){
        .shape = FLOOR_ARC,
        .parameters = {[FLOOR_CENTRE] = p[0], [FLOOR_LOWEST] = p[1] - p[2], [FLOOR_TIP] = p[2]},
        .rms = fit.rms,
        .used = kept,
        .fit = fit};
}

typedef struct {
    FloorShape shape;
    Points points;
} Flanked;

static double residual(const void *data, size_t index, const double *parameters, double *gradient)
{
    const Flanked *flanked = data;
    Vec3 point = flanked->points.items[index];
    double all[FLOOR_SIZE] = {0};
    double height = height_of(flanked->shape, parameters, point.x, all);
    memcpy(gradient, all, UNKNOWNS[flanked->shape] * sizeof *all);
    return point.y - height;
}

/* Of every `stride`th point, those that are no strays from the floor as it stands. */
static Points points_near(Arena *arena, const Floor *floor, Points points, size_t stride,
                          double least)
{
    Numbers offs = {0};
    for (size_t i = 0; i < points.count; i += stride) {
        double off = fabs(points.items[i].y - floor_height(floor, points.items[i].x));
        LIST_PUSH(arena, &offs, isnan(off) ? INFINITY : off);
    }
    double limit = fmax(STRAY_IN_MEDIANS * median_in_place(offs.items, offs.count), least);
    Points near = {0};
    for (size_t i = 0; i < points.count; i += stride) {
        if (fabs(points.items[i].y - floor_height(floor, points.items[i].x)) <= limit) {
            LIST_PUSH(arena, &near, points.items[i]);
        }
    }
    return near;
}

/* The limit for strays closes in by rounds, so that a rough start loses neither tip nor flanks. */
static Floor refine(Arena *arena, Floor floor, Points points)
{
    size_t size = UNKNOWNS[floor.shape];
    double depth = -floor.parameters[FLOOR_LOWEST];
    for (int round = 0; round < ROUNDS; round++) {
        size_t stride = round + 1 < ROUNDS ? 1 + points.count / MOST_IN_EARLY_ROUNDS : 1;
        double least = fmax(depth / 2 / pow(4, round), LEAST_STRAY);
        Flanked flanked = {floor.shape, points_near(arena, &floor, points, stride, least)};
        Model model = {flanked.points.count, size, &flanked, .residual = residual};
        Fit fit;
        if (model.count < 2 * size - 1 || !fit_nonlinear(arena, &model, floor.parameters, &fit) ||
            !(fit.parameters[FLOOR_LEFT_SLOPE] > 0 && fit.parameters[FLOOR_RIGHT_SLOPE] > 0) ||
            (size > FLOOR_TIP && fit.parameters[FLOOR_TIP] <= 0)) {
            return (Floor){.rms = INFINITY};
        }
        memcpy(floor.parameters, fit.parameters, size * sizeof *fit.parameters);
        floor.fit = fit;
        floor.rms = fit.rms;
        floor.used = flanked.points;
    }
    return floor;
}

/* A first guess, in which the tip takes `share` of the narrower side. */
static Floor guess(FloorShape shape, Points points, Vec3 bottom, double share)
{
    double left = bottom.x - points.items[0].x;
    double right = points.items[points.count - 1].x - bottom.x;
    double tip = share * fmin(left, right);
    double level = shape == FLOOR_FLAT_TIP ? tip : tip / 2;
    double slopes[] = {-0.75 * bottom.y / (left - level), -0.75 * bottom.y / (right - level)};
    double slope = fmax(slopes[0], slopes[1]);
    return (Floor){.shape = shape,
                   .parameters = {bottom.x, bottom.y, slopes[0], slopes[1],
                                  shape == FLOOR_FLAT_TIP ? tip : tip * hypot(1, slope) / slope}};
}

/* The Bayesian information criterion over all the points, so that no shape gains by shedding some.
 * On a rough trace, `redundancy` points say no more than one. */
static double cost_of(const Floor *floor, Points points, double deviation, double redundancy)
{
    if (!isfinite(floor->rms)) {
        return INFINITY;
    }
    double cost = (double)UNKNOWNS[floor->shape] * log((double)points.count);
    for (size_t i = 0; i < points.count; i++) {
        double off = (points.items[i].y - floor_height(floor, points.items[i].x)) / deviation;
        cost += fmin(off * off, COST_OF_A_STRAY) / redundancy;
    }
    return cost;
}

static Floor flanked_floor(Arena *arena, FloorShape shape, Points points, Vec3 bottom, double noise)
{
    static const double shares[] = {0.15, 0.45, 0.8};
    Floor best = {.rms = INFINITY};
    for (size_t i = 0; i < (shape == FLOOR_V ? 1 : COUNT_OF(shares)); i++) {
        Floor floor =
            refine(arena, guess(shape, points, bottom, shape == FLOOR_V ? 0 : shares[i]), points);
        double deviation = fmax(noise, fmin(floor.rms, best.rms));
        if (cost_of(&floor, points, deviation, 1) < cost_of(&best, points, deviation, 1)) {
            best = floor;
        }
    }
    return best;
}

/* Each rival adds its disagreement to the uncertainties, by the odds that it is the true shape. */
static Floor choose(const Floor floors[FLOOR_SHAPES], const double costs[FLOOR_SHAPES],
                    bool under_stylus)
{
    size_t best = 0;
    for (size_t i = 1; i < FLOOR_SHAPES; i++) {
        best = costs[i] < costs[best] ? i : best;
    }
    bool may_be_sharp = best != FLOOR_ARC && costs[FLOOR_V] < costs[best] + PROOF_OF_A_TIP;
    bool taken_as_sharp = may_be_sharp && under_stylus;
    Floor floor = floors[taken_as_sharp ? FLOOR_V : best];
    floor.may_be_sharp = may_be_sharp;
    floor.blunt_lowest =
        taken_as_sharp && best != FLOOR_V ? floors[best].parameters[FLOOR_LOWEST] : NAN;
    for (size_t i = 0; i < FLOOR_SHAPES && !taken_as_sharp; i++) {
        double odds = isfinite(costs[i]) ? exp((costs[best] - costs[i]) / 2) : 0;
        double factor = 2 * sqrt(odds / (1 + odds));
        for (size_t k = FLOOR_CENTRE; k <= FLOOR_LOWEST; k++) {
            floor.rivalry[k] =
                hypot(floor.rivalry[k], factor * (floors[i].parameters[k] - floor.parameters[k]));
        }
    }
    return floor;
}

Floor floor_fit(Arena *arena, Points points, Vec3 bottom, Tracing tracing)
{
    double noise = fmax(tracing.noise, LEAST_STRAY);
    double redundancy =
        fmax(fmin(tracing.redundancy, (double)points.count / FEWEST_INDEPENDENT), 1);
    Floor floors[FLOOR_SHAPES] = {arc_floor(arena, points)};
    double least_rms = floors[FLOOR_ARC].rms;
    for (FloorShape shape = FLOOR_V; shape < FLOOR_SHAPES; shape++) {
        floors[shape] = flanked_floor(arena, shape, points, bottom, noise);
        least_rms = fmin(least_rms, floors[shape].rms);
    }
    double costs[FLOOR_SHAPES];
    for (size_t i = 0; i < FLOOR_SHAPES; i++) {
        costs[i] = cost_of(&floors[i], points, fmax(noise, least_rms), redundancy);
    }
    return choose(floors, costs, tracing.stylus > 0);
}
