#include "suites/suites.h"
#include "tests/support/support.h"

START_TEST(the_nightly_campaign_passes)
{
    ASSERT_HAS(shell_ok("axiscert run " PROJECT_FOLDER "/ini/nightly.ini --format junit"),
               "judged results are within their limits");
}
END_TEST

START_TEST(the_seed_and_the_noise_decide_the_result)
{
    double usual = value_of(run_ok("regression", "method = thermal\ntrials = 20"), "residual_rms");
    ASSERT_NEAR(
        value_of(run_ok("regression", "method = THERMAL\ntrials = 20\nseed = 1"), "residual_rms"),
        usual, 0);
    ck_assert(value_of(run_ok("regression", "method = thermal\ntrials = 20\nseed = 2"),
                       "residual_rms") != usual);
    ASSERT_NEAR(value_of(run_ok("regression", "method = thermal\ntrials = 20\nnoise = 0.2 um"),
                         "residual_rms"),
                2 * usual, 0.02 * usual);
}
END_TEST

START_TEST(failed_trials_are_counted_and_cannot_pass)
{
    const TestRecord *test =
        run_ok("regression",
               "method = tool-setting\ntrials = 4\nnoise = 20 um\nlimit.improvement = min 0 %");
    ASSERT_NEAR(value_of(test, "failed_trials"), 4, 0);
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_HAS(words_of(test), "Trial 1 was the first to fail");
    ASSERT_HAS(refusal("regression", "method = dimensions"), "cannot be 'dimensions'");
}
END_TEST

/* The nightly campaign pools a method's results, and here each must hold by itself. */
START_TEST(every_result_is_covered_under_every_imperfection)
{
    if (SANITIZED) {
        puts("Skipped each imperfection by itself, as the nightly campaign runs the same code");
        return;
    }
    Outcome outcome;
    Error error;
    ck_assert(runner_run_campaign(arena, PROJECT_FOLDER "/ini/imperfections.ini",
                                  &(RunOptions){.suites = ALL_SUITES}, &outcome, &error));
    ck_assert_int_eq(outcome.record.verdict, VERDICT_PASS);
    for (size_t i = 0; i < outcome.record.tests.count; i++) {
        const TestRecord *test = outcome.record.tests.items[i];
        const Listing *kinds = test->listings.items[0];
        for (size_t cell = 0; cell < kinds->cells.count; cell += kinds->headings.count) {
            ck_assert_msg(numbers_in(kinds->cells.items[cell + 3]).items[0] >= 90,
                          "%s covers too few of %s", test->name, kinds->cells.items[cell]);
        }
    }
}
END_TEST

START_TEST(a_doubt_is_a_failure_only_on_a_clean_machine)
{
    const char *keys = "method = thermal\ntrials = 4\nnoise = 3 um\nimperfect = ";
    const TestRecord *test = run_ok("regression", format("%s%s", keys, _i ? "yes" : "no"));
    ASSERT_NEAR(value_of(test, "doubted"), 100, 0);
    ASSERT_NEAR(value_of(test, "failed_trials"), _i ? 0 : 4, 0);
    ck_assert(metric_of(test, "coverage")->doubt);
    ASSERT_HAS(refusal("regression", format("%scusps", keys)),
               "write yes, no, or one of wander, two-bodies");
}
END_TEST

START_TEST(every_suite_says_what_its_uncertainty_does_not_cover)
{
    for (size_t i = 0; ALL_SUITES[i]; i++) {
        ck_assert_msg(ALL_SUITES[i]->not_covered, "%s does not say", ALL_SUITES[i]->schema.name);
    }
    ASSERT_HAS(shell_ok("axiscert init pose . && axiscert run pose.ini && pdftotext out/pose.pdf - "
                        "| tr '\\n' ' '"),
               "does not cover a bias or the form");
}
END_TEST

TEST_MAIN(ONCE(the_nightly_campaign_passes), ONCE(the_seed_and_the_noise_decide_the_result),
          ONCE(failed_trials_are_counted_and_cannot_pass),
          ONCE(every_result_is_covered_under_every_imperfection),
          TIMES(a_doubt_is_a_failure_only_on_a_clean_machine, 2),
          ONCE(every_suite_says_what_its_uncertainty_does_not_cover))
