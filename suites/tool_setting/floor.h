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
    Estimate centre, lowest;
    double rms; /* of the points used; infinite if the shape could not be fitted */
    size_t used;
} Floor;

/* The shape that best explains the points, which are at rising x. `bottom` is roughly their lowest,
 * with y below 0, and `noise` their standard deviation. Where another shape does nearly as well,
 * the uncertainties cover it too. */
Floor floor_fit(Arena *arena, Points points, Vec3 bottom, double noise);

/* NaN beyond the sides of an arc. */
double floor_height(const Floor *floor, double x);
