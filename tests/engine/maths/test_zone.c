#include "engine/maths/zone.h"
#include "tests/support/support.h"

static double range_at(Points points, double along_x, double along_y)
{
    Tally heights = {0};
    for (size_t i = 0; i < points.count; i++) {
        tally_add(&heights,
                  points.items[i].z - along_x * points.items[i].x - along_y * points.items[i].y);
    }
    return tally_range(&heights);
}

/* A narrowest zone is parallel to the join of two points. */
static double line_by_brute_force(Points points)
{
    double best = INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        for (size_t k = 0; k < i; k++) {
            Vec3 join = vec_sub(points.items[i], points.items[k]);
            best = fmin(best, range_at(points, join.z / join.x, 0));
        }
    }
    return best;
}

/* And of planes, to two such joins. */
static double plane_by_brute_force(Points points)
{
    Points joins = {0};
    for (size_t i = 0; i < points.count; i++) {
        for (size_t k = 0; k < i; k++) {
            LIST_PUSH(arena, &joins, vec_sub(points.items[i], points.items[k]));
        }
    }
    double best = INFINITY;
    for (size_t i = 0; i < joins.count; i++) {
        for (size_t k = 0; k < i; k++) {
            Vec3 normal = vec_cross(joins.items[i], joins.items[k]);
            best = fabs(normal.z) > 1e-6
                       ? fmin(best, range_at(points, -normal.x / normal.z, -normal.y / normal.z))
                       : best;
        }
    }
    return best;
}

/* Scattered points, or a grid; heights with all their digits, or few so that many tie; far from
 * the origin and tilted, or not. */
static Points draw_points(Random *random, int kind, bool is_line)
{
    size_t columns = 2 + random_bits(random) % 3;
    size_t count = is_line ? 3 + random_bits(random) % 30 : columns * (2 + random_bits(random) % 3);
    double away = kind & 4 ? 1500 : 0;
    Points points = {0};
    for (size_t i = 0; i < count; i++) {
        size_t row = is_line ? 0 : i / columns;
        Vec3 p = kind & 1 ? vec3(40 * (double)(is_line ? i : i % columns), 25 * (double)row, 0)
                          : vec3(random_uniform(random, 0, 500),
                                 is_line ? 0 : random_uniform(random, 0, 80), 0);
        p.z = kind & 2 ? UM * round(random_uniform(random, -1.4, 1.4))
                       : random_normal(random, 2 * UM);
        LIST_PUSH(arena, &points,
                  vec3(p.x + away, p.y - away, p.z - away / 5 + away * 1e-6 * (p.x - 2 * p.y)));
    }
    return points;
}

START_TEST(a_line_agrees_with_brute_force)
{
    Random random = random_seeded((uint64_t)_i);
    for (int trial = 0; trial < 300; trial++) {
        Points points = draw_points(&random, _i, true);
        ASSERT_NEAR(zone_of_line(points).width, line_by_brute_force(points), 1e-10);
    }
}
END_TEST

START_TEST(a_plane_agrees_with_brute_force)
{
    Random random = random_seeded((uint64_t)_i);
    for (int trial = 0; trial < 150; trial++) {
        Points points = draw_points(&random, _i, false);
        MinimumZone zone = zone_of_plane(points);
        ASSERT_NEAR(zone.width, plane_by_brute_force(points), 1e-10);
        for (size_t i = 0; i < points.count; i++) {
            ck_assert(fabs(zone_height(&zone, points.items[i])) <= zone.width / 2 + 1e-12);
        }
    }
}
END_TEST

/* Over a square grid of side 2, x^2 + y^2 spans 2, and xy spans 2. A tilt changes neither. */
START_TEST(a_bowl_and_a_saddle_have_their_known_zones)
{
    Points points = {0};
    for (int row = -50; row <= 50; row++) {
        for (int column = -50; column <= 50; column++) {
            double x = column / 50.0;
            double y = row / 50.0;
            LIST_PUSH(arena, &points, vec3(x, y, (_i ? x * y : x * x + y * y) + 3 * x - y));
        }
    }
    ASSERT_NEAR(zone_of_plane(points).width, 2, 1e-9);
}
END_TEST

TEST_MAIN(TIMES(a_line_agrees_with_brute_force, 8), TIMES(a_plane_agrees_with_brute_force, 8),
          TIMES(a_bowl_and_a_saddle_have_their_known_zones, 2))
