#include "engine/maths/shapes.h"

#include "engine/maths/robust.h"

#include <lapacke.h>
#include <stdlib.h>

static int compare_along(const void *a, const void *b, void *axis)
{
    double x = ((const Vec3 *)a)->at[*(const int *)axis];
    double y = ((const Vec3 *)b)->at[*(const int *)axis];
    return (x > y) - (x < y);
}

void points_sort(Points points, int axis)
{
    if (points.count > 1) {
        qsort_r(points.items, points.count, sizeof *points.items, compare_along, &axis);
    }
}

static Vec3 centroid_of(Points points)
{
    Vec3 sum = vec3(0, 0, 0);
    for (size_t i = 0; i < points.count; i++) {
        sum = vec_add(sum, points.items[i]);
    }
    return vec_scale(sum, 1 / (double)points.count);
}

bool fit_plane(Points points, FlatFit *plane)
{
    double scatter[9] = {0};
    *plane = (FlatFit){.centroid = centroid_of(points)};
    for (size_t i = 0; i < points.count; i++) {
        Vec3 offset = vec_sub(points.items[i], plane->centroid);
        for (size_t k = 0; k < 9; k++) {
            scatter[k] += offset.at[k / 3] * offset.at[k % 3] / (double)points.count;
        }
    }
    if (points.count < 3 ||
        LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 3, scatter, 3, plane->spread) != 0) {
        return false;
    }
    plane->normal = vec3(scatter[0], scatter[1], scatter[2]);
    for (size_t k = 0; k < 3; k++) {
        plane->spread[k] = sqrt(fmax(plane->spread[k], 0));
    }
    return true;
}

typedef struct {
    Points points;
    size_t dimensions;
    Vec3 centroid;
    double *design; /* of the algebraic fit |p|^2 = 2 c.p + k, about the centroid */
    double *squares;
} Round;

static Vec3 offset_of(const Round *round, size_t i)
{
    Vec3 offset = vec_sub(round->points.items[i], round->centroid);
    offset.z = round->dimensions == 3 ? offset.z : 0;
    return offset;
}

static Round round_of(Arena *arena, Points points, size_t dimensions)
{
    size_t size = dimensions + 1;
    Round round = {points, dimensions, centroid_of(points),
                   NEW_ARRAY(arena, double, points.count *size),
                   NEW_ARRAY(arena, double, points.count)};
    for (size_t i = 0; i < points.count; i++) {
        Vec3 offset = offset_of(&round, i);
        for (size_t k = 0; k < size; k++) {
            round.design[i * size + k] = k < dimensions ? 2 * offset.at[k] : 1;
        }
        round.squares[i] = vec_dot(offset, offset);
    }
    return round;
}

static double algebraic_radius(const double *parameters, size_t dimensions)
{
    double square = parameters[dimensions];
    for (size_t k = 0; k < dimensions; k++) {
        square += parameters[k] * parameters[k];
    }
    return sqrt(square);
}

static double distance_off(const void *data, size_t index, const double *parameters,
                           double *gradient)
{
    const Round *round = data;
    size_t dimensions = round->dimensions;
    Vec3 outward = vec_sub(offset_of(round, index),
                           vec3(parameters[0], parameters[1], dimensions == 3 ? parameters[2] : 0));
    double distance = vec_length(outward);
    for (size_t k = 0; k < dimensions; k++) {
        gradient[k] = distance > 0 ? outward.at[k] / distance : 0;
    }
    gradient[dimensions] = 1;
    return distance - parameters[dimensions];
}

/* The algebraic fit is only the start: on a shallow cap it is far off. */
static bool fit_round(Arena *arena, Points points, size_t dimensions, Fit *fit)
{
    Round round = round_of(arena, points, dimensions);
    if (!fit_linear(arena, round.design, round.squares, points.count, dimensions + 1, fit)) {
        return false;
    }
    double *start = fit->parameters;
    start[dimensions] = algebraic_radius(start, dimensions);
    bool found = fit_nonlinear(
        arena, &(Model){points.count, dimensions + 1, &round, .residual = distance_off}, start,
        fit);
    for (size_t k = 0; k < dimensions; k++) {
        fit->parameters[k] += round.centroid.at[k];
    }
    return found;
}

bool fit_circle(Arena *arena, Points points, Fit *fit)
{
    return fit_round(arena, points, 2, fit);
}

bool fit_sphere(Arena *arena, Points points, Fit *fit)
{
    return fit_round(arena, points, 3, fit);
}

/* Near the surface, an algebraic residual is the distance times the diameter. The radius that
 * scales the least limit is known only after a first fit. */
Points points_on_round(Arena *arena, Points points, size_t dimensions, double least_limit)
{
    Round round = round_of(arena, points, dimensions);
    RobustFit robust;
    if (!fit_robust(arena, round.design, round.squares, points.count, dimensions + 1, 1e-12,
                    &robust)) {
        return points;
    }
    const double *c = robust.fit.parameters;
    double radius = algebraic_radius(c, dimensions);
    Points kept = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (robust.kept[i] ||
            fabs(vec_distance(offset_of(&round, i), vec3(c[0], c[1], dimensions == 3 ? c[2] : 0)) -
                 radius) <= least_limit) {
            LIST_PUSH(arena, &kept, points.items[i]);
        }
    }
    return kept;
}
