/* Planes, circles and spheres fitted by orthogonal distance. */
#pragma once

#include "engine/maths/fit.h"
#include "engine/maths/vector.h"

typedef LIST(Vec3) Points;

/* At rising x, y or z, for an `axis` of 0, 1 or 2. */
void points_sort(Points points, int axis);

typedef struct {
    Vec3 centroid;
    Vec3 normal;
    double spread[3]; /* RMS along the principal axes, least first: spread[0] is off the plane */
} FlatFit;

/* False for fewer than three points. Points in a line have a spread[1] of about zero. */
bool fit_plane(Points points, FlatFit *plane);

/* The parameters are the centre's coordinates and then the radius. A circle uses x and y only.
 * Residuals are positive outside. */
bool fit_circle(Arena *arena, Points points, Fit *fit);
bool fit_sphere(Arena *arena, Points points, Fit *fit);

/* The points that lie on one circle (2 dimensions) or sphere (3), without the strays. A point
 * within `least_limit` of it always stays. All stay if there is no such shape. */
Points points_on_round(Arena *arena, Points points, size_t dimensions, double least_limit);
