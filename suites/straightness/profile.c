#include "suites/straightness/profile.h"

#include <string.h>

/* Positions this near are one, whatever a change of unit did to them. */
#define SAME_POSITION 1e-7

double *profile_slope_weights(Arena *arena, Points points)
{
    Tally x = {0};
    for (size_t i = 0; i < points.count; i++) {
        tally_add(&x, points.items[i].x);
    }
    double *weights = NEW_ARRAY(arena, double, points.count);
    for (size_t i = 0; i < points.count; i++) {
        weights[i] = (points.items[i].x - x.mean) / x.scatter;
    }
    return weights;
}

MinimumZone profile_zone(Points points, Reference reference)
{
    if (reference == BY_MINIMUM_ZONE) {
        return zone_of_line(points);
    }
    Vec3 chord = vec_sub(points.items[points.count - 1], points.items[0]);
    PlaneSums sums = {0};
    for (size_t i = 0; reference == BY_LEAST_SQUARES && i < points.count; i++) {
        plane_sums_add(&sums, vec_sub(points.items[i], points.items[0]));
    }
    double slope = reference == BY_END_POINTS ? chord.z / chord.x
                                              : (sums.n * sums.xz - sums.x * sums.z) /
                                                    (sums.n * sums.xx - sums.x * sums.x);
    return zone_at_slope(points, (Flat){slope, 0});
}

typedef struct {
    Local local;
    Points worst;
    Numbers widths;
} Windows;

static Windows each_window(Arena *arena, Points points, Reference reference, double window)
{
    Windows found = {.local.straightness = {NAN, NAN}};
    const Vec3 *p = points.items;
    for (size_t from = 0, to = 0;
         from < points.count && p[from].x + window <= p[points.count - 1].x + SAME_POSITION;
         from++) {
        while (to < points.count && p[to].x <= p[from].x + window + SAME_POSITION) {
            to++;
        }
        Points inside = {points.items + from, to - from, 0};
        found.local.windows++;
        found.local.reach = p[to - 1].x;
        found.local.too_sparse += inside.count < 3;
        if (inside.count < 3) {
            continue;
        }
        double width = profile_zone(inside, reference).width;
        LIST_PUSH(arena, &found.widths, width);
        if (!(width <= found.local.straightness.value)) {
            found.local.straightness.value = width;
            found.local.from = p[from].x;
            found.worst = inside;
        }
    }
    return found;
}

/* A perfect line, measured by its slopes. */
typedef struct {
    Arena *arena;
    Points points;
    Reference reference;
    double window; /* NaN for the whole line */
} Walk;

static double width_of_walk(const void *context, Random *random)
{
    const Walk *walk = context;
    Vec3 *p = walk->points.items;
    for (size_t i = 1; i < walk->points.count; i++) {
        p[i].z = p[i - 1].z + (p[i].x - p[i - 1].x) * random_normal(random, 1);
    }
    return isnan(walk->window)
               ? profile_zone(walk->points, walk->reference).width
               : each_window(walk->arena, walk->points, walk->reference, walk->window)
                     .local.straightness.value;
}

static double uncertainty_of_sums(Arena *arena, const Profile *profile, Reference reference,
                                  double window)
{
    Walk walk = {arena, profile->points, reference, window};
    walk.points.items = memcpy(NEW_ARRAY(arena, Vec3, walk.points.count), walk.points.items,
                               walk.points.count * sizeof(Vec3));
    return uncertainty_of_noise_alone(width_of_walk, &walk, profile->noise);
}

static double uncertainty_of_heights(Arena *arena, Points points, Reference reference, Noise noise)
{
    MinimumZone zone = profile_zone(points, reference);
    return uncertainty_of_zone(zone_heights(arena, &zone, points), noise);
}

Estimate profile_straightness(Arena *arena, const Profile *profile, Reference reference)
{
    MinimumZone zone = profile_zone(profile->points, reference);
    return (Estimate){
        zone.width,
        profile->is_summed
            ? uncertainty_of_sums(arena, profile, reference, NAN)
            : uncertainty_of_zone(zone_heights(arena, &zone, profile->points), profile->noise)};
}

/* Points tie within the worst window, and so do the windows. */
Local profile_local(Arena *arena, const Profile *profile, Reference reference, double window)
{
    Windows found = each_window(arena, profile->points, reference, window);
    Noise of_width = {sqrt(2) * profile->noise.error, profile->noise.freedom};
    if (found.widths.count) {
        found.local.straightness.uncertainty =
            profile->is_summed
                ? uncertainty_of_sums(arena, profile, reference, window)
                : fmax(uncertainty_of_heights(arena, found.worst, reference, profile->noise),
                       uncertainty_of_peak(found.widths, of_width));
    }
    return found.local;
}
