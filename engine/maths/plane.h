/* The least-squares plane z = a + b x + c y, from sums that can be joined and taken apart. */
#pragma once

#include "engine/maths/vector.h"

typedef struct {
    double x, y;
} Flat;

/* A zeroed one is empty. The points should lie about the origin, or digits are lost. */
typedef struct {
    double n, x, y, z, xx, xy, yy, xz, yz, zz;
} PlaneSums;

/* Where points lie: their number, centroid and scatter about it. */
typedef struct {
    double count;
    Flat centroid;
    double xx, xy, yy;
} Footprint;

typedef struct {
    Footprint footprint;
    double height; /* at the centroid */
    Flat slope;
    double squares; /* of the residuals */
} HeightPlane;

static inline void plane_sums_add_weighted(PlaneSums *sums, Vec3 p, double weight)
{
    Vec3 w = vec_scale(p, weight);
    sums->n += weight;
    sums->x += w.x, sums->y += w.y, sums->z += w.z;
    sums->xx += w.x * p.x, sums->xy += w.x * p.y, sums->yy += w.y * p.y;
    sums->xz += w.x * p.z, sums->yz += w.y * p.z, sums->zz += w.z * p.z;
}

static inline void plane_sums_add(PlaneSums *sums, Vec3 p)
{
    plane_sums_add_weighted(sums, p, 1);
}

/* a + factor * b */
PlaneSums plane_sums_join(const PlaneSums *a, double factor, const PlaneSums *b);

HeightPlane plane_of_sums(const PlaneSums *sums);

static inline double plane_height_at(const HeightPlane *plane, double x, double y)
{
    Flat centroid = plane->footprint.centroid;
    return plane->height + plane->slope.x * (x - centroid.x) + plane->slope.y * (y - centroid.y);
}

/* The least-squares slope, from the sums of x and y times the height about the centroid. */
Flat footprint_slope(const Footprint *f, Flat sums);
