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

TEST_MAIN(ONCE(the_nightly_campaign_passes), ONCE(the_seed_and_the_noise_decide_the_result),
          ONCE(failed_trials_are_counted_and_cannot_pass))
