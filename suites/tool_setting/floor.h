/* The shape of a groove's floor: an arc, a V, or a V with a round or a flat tip. */
#pragma once

#include "engine/maths/shapes.h"

/* No point this near a fitted shape is a stray. */
#define LEAST_STRAY (2 * NM)

typedef enum { FLOOR_ARC, FLOOR_V, FLOOR_ROUND_TIP, FLOOR_FLAT_TIP, FLOOR_SHAPES } FloorShape;

/* The tip is a radius, or half the width of a flat. Both slopes are positive. */
enum { FLOOR_CENTRE, FLOOR_LOWEST, FLOOR_LEFT_SLOPE, FLOOR_RIGHT_SLOPE, FLOOR_TIP, FLOOR_SIZE };

typedef struct {
    FloorShape shape;
    double parameters[FLOOR_SIZE];
    double rms;  /* of the points used; infinite if the shape could not be fitted */
    Points used; /* with the z that they came with */
    Fit fit;
    double rivalry[2];   /* what shapes that do nearly as well add to the U of centre and lowest */
    bool may_be_sharp;   /* no round or flat tip is proved */
    double blunt_lowest; /* of such a tip, if that fits best but the floor is taken as sharp; else
                            NaN */
} Floor;

/* What the lands say of the trace's errors, and what it was traced with. */
typedef struct {
    double noise;      /* the standard deviation */
    double redundancy; /* see engine/maths/correlated.h */
    double stylus;     /* its radius, or 0 */
} Tracing;

/* The shape that best explains the points, which are at rising x. `bottom` is roughly their lowest,
 * with y below 0. Under a stylus, a floor that may be sharp is taken to be. */
Floor floor_fit(Arena *arena, Points points, Vec3 bottom, Tracing tracing);

/* NaN beyond the sides of an arc. */
double floor_height(const Floor *floor, double x);

/* How far a point that was used lies above the floor. */
double floor_residual(const Floor *floor, size_t point);

/* The weight of each such height in a function of the parameters, given its gradient. */
NEVER_NULL double *floor_weights(Arena *arena, const Floor *floor,
                                 const double gradient[FLOOR_SIZE]);
