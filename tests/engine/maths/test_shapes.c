#include "engine/maths/shapes.h"
#include "tests/support/support.h"

#include <glob.h>

static void assert_circle(Points points, const double *reference)
{
    size_t normal = fabs(reference[3]) > 0.5 ? 0 : fabs(reference[4]) > 0.5 ? 1 : 2;
    for (size_t i = 0; i < points.count; i++) {
        points.items[i] =
            vec3(points.items[i].at[(normal + 1) % 3], points.items[i].at[(normal + 2) % 3], 0);
    }
    Fit fit;
    ck_assert(fit_circle(arena, points, &fit));
    ASSERT_NEAR(fit.parameters[0], reference[(normal + 1) % 3], 1e-7);
    ASSERT_NEAR(fit.parameters[1], reference[(normal + 2) % 3], 1e-7);
    ASSERT_NEAR(2 * fit.parameters[2], reference[6], 1e-7);
}

static void assert_pair(const char *path)
{
    Numbers data = numbers_in(get_file(path));
    const double *reference = numbers_in(get_file(text_replace(arena, path, ".ds", ".fit"))).items;
    Points points = {(Vec3 *)(data.items + 1), data.count / 3, 0};
    Fit fit;
    FlatFit plane;
    if (strstr(path, "/cir2d")) {
        assert_circle(points, reference);
    } else if (strstr(path, "/pla")) {
        ck_assert(fit_plane(points, &plane));
        ASSERT_NEAR(vec_distance(plane.centroid, vec3(reference[0], reference[1], reference[2])), 0,
                    1e-7);
        ASSERT_NEAR(
            vec_length(vec_cross(plane.normal, vec3(reference[3], reference[4], reference[5]))) *
                plane.spread[2],
            0, 1e-7);
    } else {
        ck_assert(fit_sphere(arena, points, &fit));
        for (size_t k = 0; k < 4; k++) {
            ASSERT_NEAR(fit.parameters[k] * (k == 3 ? 2 : 1), reference[k], 1e-7);
        }
    }
}

START_TEST(spheres_planes_and_circles_match_the_nist_pairs)
{
    const char *folder = reference_data("data/nist");
    glob_t found;
    if (folder) {
        ck_assert(glob(format("%s/*/*.ds", folder), 0, NULL, &found) == 0 && found.gl_pathc >= 24);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            assert_pair(found.gl_pathv[i]);
        }
        globfree(&found);
    }
}
END_TEST

START_TEST(strays_are_found_however_far_off)
{
    Random random = random_seeded((uint64_t)_i);
    Points points = {0};
    for (int i = 0; i < 100; i++) {
        double angle = random_uniform(&random, -0.4, 0.4);
        double radius = 2 + random_uniform(&random, -20 * NM, 20 * NM) -
                        (i % 10 ? 0 : pow(10, _i % 4) * 0.5 * UM);
        LIST_PUSH(arena, &points,
                  vec3(7 + radius * sin(angle) * (i % 3 == 0),
                       -3 + radius * sin(angle) * (i % 3 != 0), 1 - radius * cos(angle)));
    }
    Points kept = points_on_round(arena, points, 3, 0);
    Fit fit;
    ck_assert_uint_eq(kept.count, 90);
    ck_assert(fit_sphere(arena, kept, &fit));
    ASSERT_NEAR(fit.parameters[3], 2, 2 * fit_estimate(&fit, 3).uncertainty);
}
END_TEST

TEST_MAIN(ONCE(spheres_planes_and_circles_match_the_nist_pairs),
          TIMES(strays_are_found_however_far_off, 12))
