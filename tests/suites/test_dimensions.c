#include "tests/support/support.h"

#define DATA "data = part.csv\n"

START_TEST(the_slots_give_the_improvements_that_lu_and_yeh_print)
{
    const TestRecord *test =
        run_ok("dimensions", "data = " PROJECT_FOLDER "/fixtures/published/slots.csv");
    ASSERT_NEAR(value_of(test, "improvement.straightness-1"), 62.57, 0.005);
    ASSERT_NEAR(value_of(test, "improvement.straightness-2"), 79.03, 0.005);
    ASSERT_NEAR(value_of(test, "improvement.height-1"), 83.62, 0.005);
    ASSERT_NEAR(value_of(test, "mean_improvement.height"), (83.62 + 80.21 + 81.87) / 3, 0.005);
    ck_assert_str_eq(test->origin, "published");
}
END_TEST

START_TEST(repeats_are_averaged_and_groups_summarised)
{
    put_file("part.csv", "feature,nominal_mm,measured_mm,before_mm\na,10,10.002,10.006\nb,5,4.996,"
                         "5.008\na,10,10.004,10.006\n");
    const TestRecord *test = run_ok("dimensions", DATA);
    ASSERT_NEAR(value_of(test, "error.a"), 3, 1e-9);
    ASSERT_NEAR(value_of(test, "max_error.all"), 4, 1e-9);
    ASSERT_NEAR(value_of(test, "spread.all"), 7, 1e-9);
    ASSERT_NEAR(value_of(test, "rms_error.all"), sqrt(12.5), 1e-9);
    ASSERT_NEAR(value_of(test, "rms_improvement.all"), 50, 1e-7);
    ck_assert(isnan(metric_of(test, "error.b")->uncertainty));
}
END_TEST

START_TEST(a_large_size_on_its_limit_passes)
{
    put_file("part.csv", "feature,nominal_mm,measured_mm\na,20000,20000.007\nb,9999.9,9999.893\n");
    ck_assert_int_eq(run_ok("dimensions", DATA "limit.error.* = +/- 7 um")->verdict, VERDICT_PASS);
}
END_TEST

START_TEST(an_unmeasured_feature_cannot_pass)
{
    put_file("part.csv", "feature,nominal_mm,measured_mm\na,10,10.002\nb,5,\n");
    ck_assert_int_eq(run_ok("dimensions", DATA "limit.error.* = +/- 7 um")->verdict,
                     VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(run_ok("dimensions", DATA "limit.max_error.all = max 7 um")->verdict,
                     VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(run_ok("dimensions", DATA "limit.max_error.all = max 1 um")->verdict,
                     VERDICT_FAIL);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"a,1,1,mm\na,2,2,mm\n", "part.csv:3: feature 'a' has another nominal"},
    {"a,1,1,mm\nA,1,1,mm\n", "only in letter case"},
    {"a,0,1,mm\na,0,1,deg\n", "both as a length and as an angle"},
    {"a,1,1,mm\n,1,9,mm\n", "no feature name"},
    {"a,1,1,mm\n#2,1,9,mm\n", "a comment or a row named '#2'"},
    {"a,1,1,\n", "is not a unit"},
    {"a,1,1,min\n", "must be a length"},
};

START_TEST(contradictions_are_refused)
{
    put_file("part.csv", format("feature,nominal,measured,unit\n%s", REFUSED[_i][0]));
    ASSERT_HAS(refusal("dimensions", DATA), REFUSED[_i][1]);
}
END_TEST

TEST_MAIN(ONCE(the_slots_give_the_improvements_that_lu_and_yeh_print),
          ONCE(repeats_are_averaged_and_groups_summarised), ONCE(a_large_size_on_its_limit_passes),
          ONCE(an_unmeasured_feature_cannot_pass), EACH(contradictions_are_refused, REFUSED))
