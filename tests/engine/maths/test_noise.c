#include "engine/maths/noise.h"
#include "engine/maths/span.h"
#include "tests/support/support.h"

static Points noisy_shape(Random *random, size_t columns, size_t rows, double shape)
{
    Points points = {0};
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            double x = (double)column / (double)(columns - 1);
            double y = (double)row / (double)rows;
            LIST_PUSH(
                arena, &points,
                vec3(600 * x, 400 * y, shape * sin(PI * x) * cos(y) + random_normal(random, 1)));
        }
    }
    return points;
}

START_TEST(the_noise_is_found_under_a_shape_a_hundred_times_its_size)
{
    Random random = random_seeded(3);
    Scatter scatter = {0};
    (_i ? scatter_add_over
        : scatter_add_along)(&scatter, noisy_shape(&random, _i ? 60 : 2400, _i ? 40 : 1, 100));
    ASSERT_NEAR(scatter_noise(scatter).error, 1, 0.05);
    Scatter few = {0};
    scatter_add_along(&few, noisy_shape(&random, 5, 1, 100));
    ck_assert(isnan(scatter_noise(few).error));
}
END_TEST

START_TEST(rounding_is_the_least_noise)
{
    const double values[] = {0, 3 * UM, -20 * UM, NAN, 1 * UM};
    ASSERT_NEAR(noise_with_rounding((Noise){0, 9}, values, 5, 1).error, UM / sqrt(12), 1e-12);
    ASSERT_NEAR(noise_with_rounding((Noise){2 * UM, 9}, values, 5, UM).error, 2 * UM, 0);
    ASSERT_NEAR(noise_with_rounding((Noise){0, 9}, (double[]){0.04, -0.06, 0.1}, 3, 1).error,
                0.02 / sqrt(12), 1e-12);
    ck_assert(isnan(noise_with_rounding((Noise){0, 9}, values, 1, UM).error));
}
END_TEST

static const struct {
    size_t count;
    double shape;
    int trials;
} ZONES[] = {{21, 0, 200},   {21, 30, 200},   {721, 0, 100},
             {721, 30, 100}, {100001, 0, 10}, {100001, 30, 10}};

/* The true range of the half wave is `shape`. */
START_TEST(a_zone_is_covered_whatever_its_shape_and_its_number_of_points)
{
    Random random = random_seeded((uint64_t)_i);
    int covered = 0;
    Tally misses = {0};
    Tally stated = {0};
    for (int trial = 0; trial < ZONES[_i].trials; trial++) {
        Points points = noisy_shape(&random, ZONES[_i].count, 1, ZONES[_i].shape);
        Numbers heights = {0};
        for (size_t i = 0; i < points.count; i++) {
            LIST_PUSH(arena, &heights, points.items[i].z);
        }
        Tally all = tally_of(heights.items, heights.count);
        double miss = fabs(tally_range(&all) - ZONES[_i].shape);
        double uncertainty = uncertainty_of_zone(heights, (Noise){1, 1000});
        covered += miss <= uncertainty;
        tally_add(&misses, miss);
        tally_add(&stated, uncertainty);
    }
    ck_assert(covered >= 0.9 * ZONES[_i].trials);
    ck_assert(stated.mean < 1.5 * misses.high);
}
END_TEST

START_TEST(a_span_passes_over_a_column_that_it_holds)
{
    Span span = span_create(arena, 3, 3);
    ck_assert(span_add(&span, (double[]){1, 1, 1}, 1));
    ck_assert(span_add(&span, (double[]){0, 9, 1, 9, 2}, 2));
    ck_assert(!span_add(&span, (double[]){5, 3, 1}, 1));
    ASSERT_NEAR(span_remove(&span, (double[]){0, 3, 0}), 6, 1e-12);
}
END_TEST

TEST_MAIN(TIMES(the_noise_is_found_under_a_shape_a_hundred_times_its_size, 2),
          ONCE(rounding_is_the_least_noise),
          EACH(a_zone_is_covered_whatever_its_shape_and_its_number_of_points, ZONES),
          ONCE(a_span_passes_over_a_column_that_it_holds))
