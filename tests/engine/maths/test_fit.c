#include "engine/maths/fit.h"
#include "tests/support/support.h"

static double saturation(const void *data, size_t index, const double *b, double *gradient)
{
    const double *row = (const double *)data + 2 * index;
    gradient[0] = 1 - exp(-b[1] * row[1]);
    gradient[1] = b[0] * row[1] * exp(-b[1] * row[1]);
    return row[0] - b[0] * gradient[0];
}

START_TEST(nist_parameters_and_deviations_to_six_digits)
{
    const char *folder = reference_data("data/nist/regression");
    if (!folder) {
        return;
    }
    const char *text = get_file(format("%s/%s.dat", folder, _i < 2 ? "Misra1a" : "BoxBOD"));
    const double *certified[] = {numbers_in(strstr(text, "  b1 =") + 6).items,
                                 numbers_in(strstr(text, "  b2 =") + 6).items};
    Numbers rows = numbers_in(strchr(strstr(text, "Data:   y"), '\n'));
    Fit fit;
    ck_assert(certified[0] && certified[1]);
    ck_assert(fit_nonlinear(arena, &(Model){rows.count / 2, 2, rows.items, .residual = saturation},
                            (double[]){certified[0][_i % 2], certified[1][_i % 2]}, &fit));
    for (size_t k = 0; k < 2; k++) {
        ASSERT_NEAR(fit.parameters[k] / certified[k][2], 1, 1e-7);
        ASSERT_NEAR(fit_standard_deviation(&fit, k) / certified[k][3], 1, 1e-7);
    }
}
END_TEST

START_TEST(a_line_matches_the_textbook_formulas)
{
    Fit fit;
    ck_assert(fit_line(arena, (double[]){0, 1, 2, 3}, (double[]){1, 3, 4, 8}, 4, &fit));
    ASSERT_NEAR(fit.parameters[0], 0.7, 1e-12);
    ASSERT_NEAR(fit.parameters[1], 2.2, 1e-12);
    ASSERT_NEAR(fit_standard_deviation(&fit, 1), sqrt(0.9 / 5), 1e-12);
    ck_assert(!fit_line(arena, (double[]){2, 2, 2}, (double[]){1, 3, 4}, 3, &fit));
    ck_assert(fit_line(arena, (double[]){0, 1}, (double[]){1, 3}, 2, &fit) &&
              isnan(fit_estimate(&fit, 1).uncertainty));
}
END_TEST

/* JCGM 100, Table G.2, for 95.45 %. */
static const double STUDENT[][2] = {{1, 13.97}, {2, 4.53},  {3, 3.31},  {4, 2.87},
                                    {5, 2.65},  {10, 2.28}, {20, 2.13}, {100, 2.025}};

START_TEST(coverage_factors_match_the_table)
{
    ASSERT_NEAR(coverage_factor(STUDENT[_i][0]), STUDENT[_i][1], 0.01);
}
END_TEST

START_TEST(the_median_matches_sorting)
{
    Random random = random_seeded((uint64_t)_i);
    size_t count = 1 + (size_t)_i * 7;
    double *values = NEW_ARRAY(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        values[i] = round(random_normal(&random, 5));
    }
    double median = median_in_place(values, count);
    sort_numbers(values, count);
    ASSERT_NEAR(median, (values[count / 2] + values[(count - 1) / 2]) / 2, 0);
}
END_TEST

TEST_MAIN(TIMES(nist_parameters_and_deviations_to_six_digits, 4),
          ONCE(a_line_matches_the_textbook_formulas),
          EACH(coverage_factors_match_the_table, STUDENT), TIMES(the_median_matches_sorting, 20))
