#include "engine/maths/correlated.h"
#include "tests/support/support.h"

enum { TRIALS = 300, READINGS = 400 };

START_TEST(students_quantiles_match_the_tables)
{
    static const double rows[][3] = {{0.025, 1, 12.706}, {0.005, 2, 9.925},   {0.05, 4, 2.132},
                                     {0.001, 10, 4.144}, {0.0005, 30, 3.646}, {0.01, 120, 2.358},
                                     {0.025, 1e6, 1.960}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        ASSERT_NEAR(student_quantile(rows[i][0], rows[i][1]), rows[i][2], 0.001);
    }
}
END_TEST

/* The whole covariance matrix, written out, for one short series. */
START_TEST(a_series_follows_the_stated_rule)
{
    const double values[] = {1, 2, 1, -1, -2, -2, 0, 1, 0};
    const double weights[] = {0.5, 0.1, -0.3, 0.2, 0, 0.7, 0.1, -0.1, 0.3};
    double r = 9.0 / 16;
    double rho = r + (1 + 3 * r) / 9;
    double variance = 0;
    for (int i = 0; i < 9; i++) {
        for (int j = 0; j < 9; j++) {
            variance += weights[i] * weights[j] * 16 / 8 * 4 / 3 * pow(rho, fabs((double)(i - j)));
        }
    }
    Covariance covariance = series_covariance(arena, &(Residuals){values, 9, .fitted = 1},
                                              (const double *[]){weights}, 1);
    ASSERT_NEAR(covariance_uncertainty_at(&covariance, 0), 3.307 * sqrt(variance), 0.01);
}
END_TEST

/* Means of `span` fresh numbers, which no such matrix describes, and noise or a ripple on top. */
static const struct {
    size_t span;
    double noise, ripple;
} DISTURBANCES[] = {{1, 0, 0}, {5, 0, 0}, {25, 0, 0}, {25, 1, 0}, {25, 2, 0}, {2, 0, 10}};

START_TEST(a_slope_is_covered_and_not_by_much_more_than_it_needs)
{
    Random random = random_seeded((uint64_t)_i);
    size_t span = DISTURBANCES[_i].span;
    double misses[TRIALS];
    double stated[TRIALS];
    size_t covered = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        double fresh[2 * READINGS];
        double x[READINGS];
        double y[READINGS];
        for (size_t i = 0; i < READINGS + span; i++) {
            fresh[i] = random_normal(&random, sqrt((double)span));
        }
        double pace = 2 * PI / random_uniform(&random, 20, 60);
        double phase = random_uniform(&random, 0, 2 * PI);
        for (size_t i = 0; i < READINGS; i++) {
            x[i] = (double)i;
            y[i] = DISTURBANCES[_i].ripple * sin(pace * x[i] + phase) +
                   tally_of(fresh + i, span).mean + random_normal(&random, DISTURBANCES[_i].noise);
        }
        Fit fit;
        ck_assert(fit_line(arena, x, y, READINGS, &fit));
        fit_as_series(arena, &fit, (Indices){0});
        misses[trial] = fabs(fit.parameters[1]);
        stated[trial] = fit_estimate(&fit, 1).uncertainty;
        covered += misses[trial] <= stated[trial];
    }
    ck_assert_uint_ge(covered, TRIALS * 9 / 10);
    ck_assert_double_lt(median_in_place(stated, TRIALS),
                        (span > 1 ? 2.5 : 1.15) * select_rank(misses, TRIALS, TRIALS * 19 / 20));
}
END_TEST

typedef enum { PLAIN, BY_LINE, ACROSS_THE_LINES, FAINT_WAVE, SURFACES } Surface;

static Points surface_of(Surface kind, Random *random)
{
    enum { SIDE = 30 };
    double offsets[SIDE];
    for (int i = 0; i < SIDE; i++) {
        offsets[i] = random_normal(random, 2);
    }
    Vec3 wave = mat_apply(rotation_z(random_uniform(random, 0, PI)), vec3(2 * PI / 22, 0, 0));
    double phase = random_uniform(random, 0, 2 * PI);
    Points points = {0};
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            Vec3 at = vec3(column, row, random_normal(random, 1));
            at.z += kind == BY_LINE            ? offsets[row]
                    : kind == ACROSS_THE_LINES ? offsets[column]
                    : kind == FAINT_WAVE       ? 0.45 * sin(vec_dot(at, wave) + phase)
                                               : 0;
            LIST_PUSH(arena, &points, at);
        }
    }
    return points;
}

START_TEST(a_plane_is_covered_whichever_way_its_errors_run)
{
    Random random = random_seeded((uint64_t)_i);
    size_t covered[3] = {0};
    size_t widened = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        ScanLines scan = scan_lines(arena, surface_of((Surface)_i, &random));
        SurfaceFit fit = surface_fit(arena, &scan, INFINITY);
        const double misses[] = {fit.plane.height, fit.plane.slope.x, fit.plane.slope.y};
        for (size_t k = 0; k < 3; k++) {
            covered[k] += fabs(misses[k]) <= covariance_uncertainty_at(&fit.covariance, k);
        }
        widened += fit.covariance.accounts.count > 1;
    }
    for (size_t k = 0; k < 3; k++) {
        ck_assert_uint_ge(covered[k], TRIALS * 9 / 10);
    }
    ck_assert(_i != PLAIN || widened < TRIALS / 50);
}
END_TEST

TEST_MAIN(ONCE(students_quantiles_match_the_tables), ONCE(a_series_follows_the_stated_rule),
          EACH(a_slope_is_covered_and_not_by_much_more_than_it_needs, DISTURBANCES),
          TIMES(a_plane_is_covered_whichever_way_its_errors_run, SURFACES))
