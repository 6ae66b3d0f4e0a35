#include "engine/maths/patches.h"
#include "tests/support/support.h"

typedef enum {
    RASTER,
    SERPENTINE,
    BY_COLUMN,
    SHUFFLED,
    STAGGERED,
    TURNED,
    WOBBLY,
    PATTERNS
} Pattern;

enum { LINES = 12, ALONG = 120 };

/* Lines 2 mm apart with a point every 0.1 mm. `raised` gives the heights by line and point. */
static Points scan_of(Pattern pattern, double (*raised)(int line, int point))
{
    Random random = random_seeded(pattern);
    Points points = {0};
    for (int i = 0; i < LINES * ALONG; i++) {
        int line = pattern == BY_COLUMN ? i % LINES : i / ALONG;
        int point = pattern == BY_COLUMN ? i / LINES : i % ALONG;
        point = pattern == SERPENTINE && line % 2 ? ALONG - 1 - point : point;
        Vec3 at = vec3(0.1 * point + (pattern == STAGGERED ? 0.05 * (line % 2) : 0),
                       2 * line + random_normal(&random, pattern == WOBBLY ? 0.004 : 0),
                       raised(line, point));
        LIST_PUSH(arena, &points, mat_apply(rotation_z(pattern == TURNED ? 0.6 : 0), at));
    }
    for (size_t i = points.count; pattern == SHUFFLED && i > 1; i--) {
        Vec3 *other = &points.items[random_bits(&random) % i];
        Vec3 last = points.items[i - 1];
        points.items[i - 1] = *other;
        *other = last;
    }
    return points;
}

static double ridge_across(int line, int point)
{
    return point == 40 && line >= 3 && line < 8;
}

static double slanted_scratch(int line, int point)
{
    return point == 40 + line / 2 && line < 5 ? -1 : 0;
}

static double oblique_ridge(int line, int point)
{
    return line > 2 && line < 8 && point == 17 * line - 30;
}

static double specks(int line, int point)
{
    return (point + 5 * line * line) % 37 == 0;
}

START_TEST(points_adjoin_across_lines_however_they_are_listed)
{
    ScanLines scan = scan_lines(arena, scan_of((Pattern)_i, ridge_across));
    ck_assert_uint_eq(scan_line_count(&scan), LINES);
    ck_assert(scan_has_patch(arena, &scan, 0.5, 5));
    ck_assert(!scan_has_patch(arena, &scan, 0.5, 6));
    ck_assert(!scan_has_patch(arena, &scan, -0.5, 2));
    scan = scan_lines(arena, scan_of((Pattern)_i, specks));
    ck_assert(!scan_has_patch(arena, &scan, 0.5, 4));
    scan = scan_lines(arena, scan_of((Pattern)_i, oblique_ridge));
    ck_assert(scan_has_patch(arena, &scan, 0.5, 5));
    ck_assert(!scan_has_patch(arena, &scan, 0.5, 6));
    scan = scan_lines(arena, scan_of((Pattern)_i, slanted_scratch));
    ck_assert(scan_has_patch(arena, &scan, -0.5, 5));
}
END_TEST

START_TEST(each_turn_of_a_spiral_is_a_line)
{
    Points points = {0};
    for (int i = 0; i < 600; i++) {
        double angle = 2 * PI * i / 100;
        double radius = 1 + i / 100.0;
        LIST_PUSH(arena, &points, vec3(radius * cos(angle), radius * sin(angle), i % 100 == 50));
    }
    ScanLines scan = scan_lines(arena, points);
    ck_assert_uint_eq(scan_line_count(&scan), 6);
    ck_assert(scan_has_patch(arena, &scan, 0.5, 6));
}
END_TEST

START_TEST(one_speck_at_the_centre_of_a_star_is_no_patch)
{
    Points points = {0};
    int lines = _i ? 60 : 6;
    for (int i = 0; i < lines * 21; i++) {
        int line = i / 21;
        LIST_PUSH(arena, &points,
                  mat_apply(rotation_z(line * PI / lines), vec3(i % 21 - 10, 0, i % 21 == 10)));
    }
    ScanLines scan = scan_lines(arena, points);
    ck_assert(!scan_has_patch(arena, &scan, 0.5, 4));
}
END_TEST

TEST_MAIN(TIMES(points_adjoin_across_lines_however_they_are_listed, PATTERNS),
          ONCE(each_turn_of_a_spiral_is_a_line),
          TIMES(one_speck_at_the_centre_of_a_star_is_no_patch, 2))
