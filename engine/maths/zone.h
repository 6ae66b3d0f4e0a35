/* Minimum zones: the two parallel lines, or planes, that hold all points most closely. Widths are
 * measured along z. */
#pragma once

#include "engine/maths/plane.h"
#include "engine/maths/shapes.h"

typedef struct {
    Flat slope;
    double middle; /* the height of the zone's middle at x = y = 0 */
    double width;
} MinimumZone;

/* For z against x. The points must not all have one x. */
MinimumZone zone_of_line(Points points);

/* For z against x and y, in which the points must not lie on one line. */
MinimumZone zone_of_plane(Points points);

/* The narrowest zone that has this slope. */
MinimumZone zone_at_slope(Points points, Flat slope);

/* Above the zone's middle. */
static inline double zone_height(const MinimumZone *zone, Vec3 point)
{
    return point.z - zone->middle - zone->slope.x * point.x - zone->slope.y * point.y;
}

Numbers zone_heights(Arena *arena, const MinimumZone *zone, Points points);
