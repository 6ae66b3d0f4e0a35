#include "engine/run/judge.h"
#include "tests/support/support.h"

static Metric *judged(double value, double uncertainty, double lower, double upper,
                      DecisionRule rule)
{
    Metric *metric = metric_create(arena, "m", "M", "um");
    metric->value = value;
    metric->uncertainty = uncertainty;
    metric->lower = lower;
    metric->upper = upper;
    judge_metric(metric, rule);
    return metric;
}

static const struct {
    double value, uncertainty;
    Verdict simple, guarded;
} AGAINST_FOUR[] = {
    {3, 1, VERDICT_PASS, VERDICT_PASS},
    {3.1, 1, VERDICT_PASS, VERDICT_INCONCLUSIVE},
    {-5, 1, VERDICT_FAIL, VERDICT_INCONCLUSIVE},
    {-5.1, 1, VERDICT_FAIL, VERDICT_FAIL},
    {4 + 5e-10, NAN, VERDICT_PASS, VERDICT_PASS},
    {4 + 2e-9, NAN, VERDICT_FAIL, VERDICT_FAIL},
    {0, 5, VERDICT_PASS, VERDICT_INCONCLUSIVE},
    {NAN, NAN, VERDICT_INCONCLUSIVE, VERDICT_INCONCLUSIVE},
    {-INFINITY, NAN, VERDICT_INCONCLUSIVE, VERDICT_INCONCLUSIVE},
};

START_TEST(both_decision_rules)
{
    ck_assert_int_eq(
        judged(AGAINST_FOUR[_i].value, AGAINST_FOUR[_i].uncertainty, -4, 4, DECIDE_SIMPLE)->verdict,
        AGAINST_FOUR[_i].simple);
    ck_assert_int_eq(
        judged(AGAINST_FOUR[_i].value, AGAINST_FOUR[_i].uncertainty, -4, 4, DECIDE_GUARDED)
            ->verdict,
        AGAINST_FOUR[_i].guarded);
}
END_TEST

START_TEST(conformance_matches_the_examples_of_jcgm_106)
{
    ASSERT_NEAR(judged(-5.47, 0.1, NAN, -5.40, DECIDE_SIMPLE)->conformance, 0.919243, 1e-6);
    ASSERT_NEAR(judged(509.7, 17.2, 490, NAN, DECIDE_SIMPLE)->conformance, 0.989010, 1e-6);
    ASSERT_NEAR(judged(13.6, 3.6, 12.5, 16.3, DECIDE_SIMPLE)->conformance, 0.662630, 1e-6);
}
END_TEST

#define PART "data = part.csv\n"

static void put_part(void)
{
    put_file("part.csv",
             "feature,nominal,measured,unit\na1,0,2,um\na1,0,4,um\na2,0,5,um\nb,0,1,deg\n");
}

START_TEST(exact_names_win_and_warnings_still_pass)
{
    put_part();
    const TestRecord *test =
        run_ok("dimensions", PART
               "limit.error.a2 = max 6 um\nlimit.error.a* = max 4 um\nlimit.error.* = max 2 deg\n"
               "warn.error.a2 = max 4 um\nuncertainty.error.a* = 3 um");
    ck_assert_int_eq(test->verdict, VERDICT_PASS);
    ck_assert(metric_of(test, "error.a2")->warning && !metric_of(test, "error.a1")->warning);
    ASSERT_NEAR(metric_of(test, "error.a2")->uncertainty, 3, 1e-12);
    ASSERT_NEAR(metric_of(test, "error.a1")->uncertainty, hypot(3, 13.97), 0.01);
}
END_TEST

START_TEST(a_warning_band_outside_its_limit_is_remarked_on)
{
    put_part();
    ASSERT_HAS(words_of(run_ok("dimensions",
                               PART "limit.error.a* = +/- 6 um\nwarn.error.a* = -7 .. 5 um")),
               "band of error.a1 and 1 more is wider than its limit");
    ASSERT_LACKS(
        words_of(run_ok("dimensions", PART "limit.error.a* = +/- 6 um\nwarn.error.a* = max 6 um")),
        "wider");
}
END_TEST

START_TEST(a_rule_that_cannot_apply_is_an_error)
{
    put_part();
    ASSERT_HAS(refusal("dimensions", PART "limit.error.a3 = max 1 um"),
               "c.ini:6: limit.error.a3 matches none");
    ASSERT_HAS(refusal("dimensions", PART "limit.error.* = max 9 um"),
               "matches error.b, which is an angle");
    ASSERT_HAS(refusal("dimensions", PART "limit.error.a* = max 9 um\nlimit.error.*1 = max 1 um"),
               "both match error.a1");
}
END_TEST

TEST_MAIN(EACH(both_decision_rules, AGAINST_FOUR),
          ONCE(conformance_matches_the_examples_of_jcgm_106),
          ONCE(exact_names_win_and_warnings_still_pass),
          ONCE(a_warning_band_outside_its_limit_is_remarked_on),
          ONCE(a_rule_that_cannot_apply_is_an_error))
