#include "suites/flatness/result.h"

HeightPlane plane_through(Points points)
{
    PlaneSums sums = {0};
    for (size_t i = 0; i < points.count; i++) {
        plane_sums_add(&sums, vec_sub(points.items[i], points.items[0]));
    }
    return plane_of_sums(&sums);
}

MinimumZone least_squares_zone(Points points)
{
    return zone_at_slope(points, plane_through(points).slope);
}

static Estimate square_to_itself(MinimumZone zone)
{
    return (Estimate){zone.width / vec_length(vec3(zone.slope.x, zone.slope.y, 1)), NAN};
}

Surface surface_of(Points points)
{
    MinimumZone zone = zone_of_plane(points);
    return (Surface){points, zone, square_to_itself(zone),
                     .least_squares = square_to_itself(least_squares_zone(points))};
}
