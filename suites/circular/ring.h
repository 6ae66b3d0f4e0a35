/* The ring in which a trace's circle lies. */
#pragma once

#include "engine/base/error.h"
#include "engine/maths/plane.h"

typedef struct {
    const double *u, *v; /* in order of time */
    size_t count;
} Trace;

typedef LIST(Flat) Flats;

typedef struct {
    Flat centre;
    double radius;
    double reach; /* a point that is farther off the radius has left the circle */
} Ring;

/* Takes the circle of about that radius which most of the trace's length lies on. A second one is
 * refused. Errors have no place. */
bool ring_find(Arena *arena, Trace trace, double radius, Ring *ring, Error *error);

/* What no error of a machine exceeds: 2 % of the radius, and more of a small one. */
double ring_widest_reach(double radius);

/* Makes it the least-squares circle of these points, which it must be near already. */
void ring_refine(Ring *ring, const Flat *points, size_t count);

/* Outwards from its radius. */
static inline double ring_departure(const Ring *ring, Flat point)
{
    double u = point.x - ring->centre.x;
    double v = point.y - ring->centre.y;
    return sqrt(u * u + v * v) - ring->radius;
}
