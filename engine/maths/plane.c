#include "engine/maths/plane.h"

PlaneSums plane_sums_join(const PlaneSums *a, double factor, const PlaneSums *b)
{
    return (PlaneSums){a->n + factor * b->n,   a->x + factor * b->x,   a->y + factor * b->y,
                       a->z + factor * b->z,   a->xx + factor * b->xx, a->xy + factor * b->xy,
                       a->yy + factor * b->yy, a->xz + factor * b->xz, a->yz + factor * b->yz,
                       a->zz + factor * b->zz};
}

HeightPlane plane_of_sums(const PlaneSums *sums)
{
    Vec3 mean = vec3(sums->x / sums->n, sums->y / sums->n, sums->z / sums->n);
    Footprint footprint = {sums->n,
                           {mean.x, mean.y},
                           sums->xx - sums->x * mean.x,
                           sums->xy - sums->x * mean.y,
                           sums->yy - sums->y * mean.y};
    Flat moments = {sums->xz - sums->z * mean.x, sums->yz - sums->z * mean.y};
    Flat slope = footprint_slope(&footprint, moments);
    return (HeightPlane){
        footprint, mean.z, slope,
        fmax(sums->zz - sums->z * mean.z - slope.x * moments.x - slope.y * moments.y, 0)};
}

Flat footprint_slope(const Footprint *f, Flat sums)
{
    double determinant = f->xx * f->yy - f->xy * f->xy;
    return f->count > 0 ? (Flat){(f->yy * sums.x - f->xy * sums.y) / determinant,
                                 (f->xx * sums.y - f->xy * sums.x) / determinant}
                        : (Flat){0, 0};
}
