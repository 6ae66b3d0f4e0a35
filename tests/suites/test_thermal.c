#include "tests/support/support.h"

#define DATA "data = log.csv\n"

/* Growth of 20 um with a time constant of 30 min, plus a steady drift and a ripple. */
static void put_log(int minutes, double amplitude, double drift_per_hour, double ripple)
{
    Text *log = text_create(arena);
    text_add(log, "time_min,length_um\n");
    for (int t = 0; t <= minutes; t += 2) {
        text_add(log, "%d,%.9f\n", t,
                 3 + amplitude * (1 - exp(-t / 30.0)) + drift_per_hour * t / 60 +
                     ripple * sin(t / 5.0));
    }
    put_file("log.csv", log->data);
}

static Verdict settling_verdict(int limit)
{
    return run_ok("thermal", format(DATA "limit.settling_time = max %d min", limit))->verdict;
}

START_TEST(exact_readings_give_the_model_back)
{
    put_log(300, -20, 0, 0);
    const TestRecord *test = run_ok("thermal", DATA);
    ASSERT_NEAR(value_of(test, "amplitude"), -20, 1e-6);
    ASSERT_NEAR(value_of(test, "time_constant"), 30, 1e-6);
    ASSERT_NEAR(value_of(test, "settling_time"), 30 * log(20), 1e-5);
    ASSERT_NEAR(value_of(test, "settling_time_observed"), 90, 0);
    ASSERT_NEAR(value_of(test, "drift_60min"), 20 * (1 - exp(-2)), 1e-6);
    ASSERT_NEAR(value_of(test, "final_rate"), -40 * exp(-285 / 30.0), 1e-4);
    ASSERT_HAS(words_of(test), "at least 90 min");
}
END_TEST

START_TEST(a_window_restarts_the_clock)
{
    put_log(300, 20, 0, 0);
    const TestRecord *test = run_ok("thermal", DATA "from = 0.5 h\nto = 200 min");
    ASSERT_NEAR(value_of(test, "amplitude"), 20 / exp(1), 1e-6);
    ASSERT_NEAR(value_of(test, "drift_range"), 20 * (exp(-1) - exp(-200 / 30.0)), 1e-6);
    put_file("log.csv", "time,length_um\n23:00,50\n23:30,0\n00:00,4\n00:30,6\n01:00,7\n01:30,90\n");
    ASSERT_NEAR(value_of(run_ok("thermal", DATA "from = 23:30\nto = 01:00"), "amplitude"), 8, 1e-6);
}
END_TEST

START_TEST(series_share_the_curve_but_not_the_offset)
{
    Text *log = text_create(arena);
    text_add(log, "series,time_min,length_um\n");
    for (int t = 0; t <= 390; t += 30) {
        text_add(log, "long,%d,%.9f\nshort,%d,%.9f\n", t + 500, 7 + 20 * (1 - exp(-t / 30.0)),
                 t / 6, -4 + 20 * (1 - exp(-t / 180.0)));
    }
    put_file("log.csv", log->data);
    const TestRecord *test = run_ok("thermal", DATA "limit.settling_time = max 100 min");
    ASSERT_NEAR(value_of(test, "time_constant"), 30, 1e-6);
    ck_assert_int_eq(test->verdict, VERDICT_PASS);
    ck_assert(value_of(test, "final_rate") > 5);
}
END_TEST

START_TEST(a_short_log_cannot_pass_but_can_fail)
{
    put_log(70, 20, 0, 0);
    ck_assert_int_eq(settling_verdict(200), VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(settling_verdict(80), VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(settling_verdict(60), VERDICT_FAIL);
    put_log(40, 20, 0, 0);
    ck_assert_int_eq(run_ok("thermal", DATA "limit.drift_60min = max 30 um")->verdict,
                     VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(run_ok("thermal", DATA "limit.drift_60min = max 10 um")->verdict,
                     VERDICT_FAIL);
}
END_TEST

START_TEST(a_model_that_does_not_fit_cannot_pass)
{
    put_log(300, _i ? 0 : 20, _i ? 6 : 0, _i ? 0 : 3);
    const TestRecord *test =
        run_ok("thermal", DATA "limit.amplitude = max 1 m\nlimit.time_constant = min 1 "
                               "s\nlimit.settling_time = max 9 years");
    for (size_t i = 0; i < 3; i++) {
        ck_assert_int_eq(test->metrics.items[i]->verdict, VERDICT_INCONCLUSIVE);
    }
    ASSERT_HAS(words_of(test), "The model does not fit");
    ck_assert_int_eq(settling_verdict(100), VERDICT_FAIL);
}
END_TEST

START_TEST(a_steady_spindle_needs_no_warm_up)
{
    put_log(100, 0, 0.2 * _i, 0.1 * _i);
    ck_assert_int_eq(settling_verdict(1), VERDICT_PASS);
    put_log(20, 0, 0.2 * _i, 0.1 * _i);
    ck_assert_int_eq(settling_verdict(1), VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(unusable_logs_are_refused)
{
    put_file("log.csv", "time_min,length_um\n0,1\n5,2\n9,3\n");
    ASSERT_HAS(refusal("thermal", DATA), "too few readings");
    ASSERT_HAS(refusal("thermal", DATA "from = 1 h"), "no reading lies between");
    put_file("log.csv", "time_min,length_um\n0,1\n5,2\n9,3\n0,1\n");
    ASSERT_HAS(refusal("thermal", DATA), "log.csv:5: time goes back");
    put_file("log.csv", "time_min,length_um\n0,1\n0,2\n0,3\n0,1\n0,1\n");
    ASSERT_HAS(refusal("thermal", DATA), "at different times");
}
END_TEST

START_TEST(the_real_spindle_and_its_overshooting_channel)
{
    const char *log = reference_data("data/spindle/spindle-log.csv");
    if (!log) {
        return;
    }
    const char *keys = format(
        "data = %s\nfrom = 86900 s\nto = 101210 s\nlimit.time_constant = max 200 min\n", log);
    ASSERT_NEAR(value_of(run_ok("thermal", format("%scolumn.length = ch3_um\nband = 5 um", keys)),
                         "time_constant"),
                86.17, 0.01);
    const TestRecord *fifth =
        run_ok("thermal", format("%scolumn.length = ch5_um\nband = %d um", keys, _i ? 5 : 1));
    ASSERT_HAS(words_of(fifth), "The model does not fit");
}
END_TEST

START_TEST(a_ramp_within_the_band_of_its_own_mean_is_not_steady)
{
    put_log(30, 0, 3.8, 0);
    ck_assert_int_eq(settling_verdict(10), VERDICT_INCONCLUSIVE);
    put_log(60, 0, 1.3, 0);
    ck_assert_int_eq(settling_verdict(60), VERDICT_INCONCLUSIVE);
    put_file("log.csv",
             "time_min,length_um\n0,-0.6\n10,0.6\n20,0\n30,-0.5\n40,0.5\n50,0\n60,-0.2\n");
    ck_assert_int_eq(settling_verdict(1), VERDICT_PASS);
}
END_TEST

static const struct {
    const char *rows;
    Verdict verdict;
} FIRST_HOURS[] = {{"0,0\n5,\n60,\n65,8\n", VERDICT_INCONCLUSIVE},
                   {"0,0\n5,1\n10,2\n15,3\n20,4\n25,5\n30,5\n35,6\n", VERDICT_INCONCLUSIVE},
                   {"0,0\n30,5\n60,\n", VERDICT_INCONCLUSIVE},
                   {"0,0\n30,5\n60,8\n", VERDICT_PASS},
                   {"0,0\n25,5\n50,7\n75,8\n", VERDICT_PASS}};

START_TEST(the_first_hour_passes_only_if_it_was_read)
{
    put_file("log.csv",
             format("time_min,length_um\n%s90,9\n120,9.5\n150,9.7\n", FIRST_HOURS[_i].rows));
    ck_assert_int_eq(run_ok("thermal", DATA "limit.drift_60min = max 20 um")->verdict,
                     FIRST_HOURS[_i].verdict);
}
END_TEST

START_TEST(readings_that_settle_long_after_the_model_are_pointed_out)
{
    put_log(400, 20, 0, 0);
    ASSERT_LACKS(words_of(run_ok("thermal", DATA)), "The model settles");
    shell_ok("sed -i 's/^300,.*/300,25/' log.csv");
    ASSERT_HAS(words_of(run_ok("thermal", DATA)), "outside the band as late as 300 min");
    ck_assert_int_eq(settling_verdict(100), VERDICT_PASS);
}
END_TEST

/* Two terms, read every two minutes from `start` on, with 0.05 um of noise. */
static void add_series(Text *log, const char *name, int start, const double terms[4],
                       Random *random)
{
    for (int t = start; t <= 480; t += 2) {
        text_add(log, "%s,%d,%.4f\n", name, t,
                 -terms[0] * exp(-t / terms[1]) - terms[2] * exp(-t / terms[3]) +
                     random_normal(random, 0.05));
    }
}

static const TestRecord *run_series(int start, const double first[4], const double second[4],
                                    const char *keys)
{
    Random random = random_seeded(1);
    Text *log = text_create(arena);
    text_add(log, "series,time_min,length_um\n");
    add_series(log, "first", start, first, &random);
    if (second) {
        add_series(log, "second", start, second, &random);
    }
    put_file("log.csv", log->data);
    return run_ok("thermal", format(DATA "%s", keys));
}

static void assert_covered(const TestRecord *test, const char *name, double truth, double widest)
{
    const Metric *metric = metric_of(test, name);
    ck_assert_msg(!metric->doubt, "%s is doubted: %s", name, metric->doubt);
    ASSERT_NEAR(metric->value, truth, 1.5 * metric->uncertainty);
    ck_assert_double_lt(metric->uncertainty, widest);
}

/* Fast and slow, with the last time outside 1 um as found by stepping through them. */
static const double TWO_TERMS[][4] = {
    {12, 10, 8, 100}, {20, 15, -5, 70}, {20, 15, -1.2, 60}, {-15, 30, 4, 8}};

START_TEST(two_terms_give_the_last_time_outside_the_band)
{
    const double *terms = TWO_TERMS[_i];
    int seconds = 86400;
    while (fabs(terms[0] * exp(-seconds / 60.0 / terms[1]) +
                terms[2] * exp(-seconds / 60.0 / terms[3])) <= 1) {
        seconds--;
    }
    const TestRecord *test = run_series(0, terms, NULL, "");
    size_t slow = terms[1] > terms[3] ? 0 : 2;
    ASSERT_NEAR(value_of(test, "terms"), 2, 0);
    assert_covered(test, "settling_time", seconds / 60.0, 8);
    assert_covered(test, "time_constant.slow", terms[slow + 1], 20);
    assert_covered(test, "amplitude.fast", terms[2 - slow], 1);
}
END_TEST

START_TEST(one_term_has_no_fast_or_slow_one_to_pass)
{
    ck_assert(!record_metric(run_series(0, (double[]){20, 30, 0, 1}, NULL, ""), "amplitude.slow"));
    const TestRecord *test = run_ok("thermal", DATA "limit.time_constant.slow = max 1 h");
    ASSERT_NEAR(value_of(test, "terms"), 1, 0);
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(of_series_that_differ_the_slowest_is_judged)
{
    const double usual[] = {20, 30, 0, 1};
    ASSERT_LACKS(words_of(run_series(0, usual, usual, "")), "The series differ");
    const TestRecord *test = run_series(0, usual, (double[]){20, 33, 0, 1}, "");
    assert_covered(test, "settling_time", 33 * log(20), 1);
    ASSERT_HAS(words_of(test), "the slowest, 'second'");
    test = run_series(0, (double[]){20, 300, 0, 1}, usual, "limit.settling_time = max 10 h");
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_HAS(words_of(test), "in series 'first', too early");
}
END_TEST

START_TEST(elapsed_time_keeps_its_zero_unless_it_starts_very_late)
{
    const double terms[] = {20, 60, 0, 1};
    const TestRecord *test = run_series(20, terms, NULL, "");
    assert_covered(test, "settling_time", 60 * log(20), 2);
    assert_covered(test, "amplitude", 20, 0.2);
    ASSERT_HAS(words_of(test), "own zero, 20 min before the first reading");
    ck_assert(metric_of(test, "drift_60min")->doubt);
    assert_covered(run_series(2, terms, NULL, ""), "drift_60min", 20 * (1 - exp(-1)), 1);
    test = run_series(100, terms, NULL, "");
    assert_covered(test, "settling_time", 60 * log(20) - 100, 3);
    ASSERT_HAS(words_of(test), "counts from the first reading");
    ASSERT_NEAR(value_of(run_series(20, (double[]){20, 2, 0, 1}, NULL, ""), "settling_time"), 20,
                0);
}
END_TEST

START_TEST(a_log_that_is_still_rising_within_the_band_needs_a_longer_one)
{
    put_log(36, 0, 1.5, 0.01);
    ck_assert_int_eq(settling_verdict(120), VERDICT_INCONCLUSIVE);
    put_log(36, 0, 0.3, 0.01);
    ck_assert_int_eq(settling_verdict(120), VERDICT_PASS);
}
END_TEST

START_TEST(a_spindle_that_leaves_the_band_again_has_not_settled)
{
    put_log(400, 20, 0, 0);
    shell_ok("sed -i -E 's/^(30.),.*/\\1,%g/' log.csv", _i ? 25.5 : 24.5);
    const TestRecord *test = run_ok("thermal", DATA "limit.settling_time = max 150 min");
    ck_assert_int_eq(test->verdict, _i ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
    ASSERT_HAS(words_of(test), _i ? "No warm-up time keeps" : "Even then the length wanders");
}
END_TEST

START_TEST(a_few_exact_readings_can_show_two_terms)
{
    Text *log = text_create(arena);
    text_add(log, "time_min,length_um\n");
    for (int i = 0; i <= 6 + _i; i++) {
        double t = 360 * pow(i / (6.0 + _i), 2);
        text_add(log, "%.3f,%.2f\n", t, 15 - 10 * exp(-t / 12) - 5 * exp(-t / 90));
    }
    put_file("log.csv", log->data);
    assert_covered(run_ok("thermal", DATA), "settling_time", 144.85, 10);
}
END_TEST

/* A slow term that is near the edge of what the noise lets one see. */
START_TEST(a_hint_of_a_second_term_is_allowed_for)
{
    Random random = random_seeded(1);
    size_t wrong = 0;
    for (int trial = 0; trial < 40; trial++) {
        Text *log = text_create(arena);
        text_add(log, "time_min,length_um\n");
        for (int t = 0; t <= 300; t += 2) {
            text_add(log, "%d,%.3f\n", t,
                     -15 * exp(-t / 20.0) - 2 * exp(-t / 120.0) + random_normal(&random, 0.3));
        }
        put_file("log.csv", log->data);
        const Metric *time = metric_of(run_ok("thermal", DATA), "settling_time");
        wrong += !time->doubt && fabs(time->value - 97.7) > time->uncertainty;
    }
    ck_assert_uint_le(wrong, 4);
}
END_TEST

START_TEST(an_uncertainty_that_outlasts_the_log_cannot_pass)
{
    put_log(150, 4, 0, 0);
    ck_assert_int_eq(settling_verdict(100), VERDICT_PASS);
    put_file("log.csv",
             "time_min,length_um\n0,0\n20,1.3\n40,1.1\n60,2.1\n80,1.8\n100,2.6\n120,2.3\n");
    const Metric *time = metric_of(run_ok("thermal", DATA), "settling_time");
    ck_assert_double_lt(time->value, 90);
    ASSERT_HAS(time->doubt, "ends too early");
}
END_TEST

TEST_MAIN(ONCE(exact_readings_give_the_model_back), ONCE(a_window_restarts_the_clock),
          ONCE(series_share_the_curve_but_not_the_offset),
          ONCE(a_short_log_cannot_pass_but_can_fail),
          TIMES(a_model_that_does_not_fit_cannot_pass, 2),
          TIMES(a_steady_spindle_needs_no_warm_up, 2), ONCE(unusable_logs_are_refused),
          TIMES(the_real_spindle_and_its_overshooting_channel, 2),
          ONCE(a_ramp_within_the_band_of_its_own_mean_is_not_steady),
          EACH(the_first_hour_passes_only_if_it_was_read, FIRST_HOURS),
          ONCE(readings_that_settle_long_after_the_model_are_pointed_out),
          EACH(two_terms_give_the_last_time_outside_the_band, TWO_TERMS),
          ONCE(one_term_has_no_fast_or_slow_one_to_pass),
          ONCE(of_series_that_differ_the_slowest_is_judged),
          ONCE(elapsed_time_keeps_its_zero_unless_it_starts_very_late),
          ONCE(a_log_that_is_still_rising_within_the_band_needs_a_longer_one),
          TIMES(a_spindle_that_leaves_the_band_again_has_not_settled, 2),
          TIMES(a_few_exact_readings_can_show_two_terms, 4),
          ONCE(a_hint_of_a_second_term_is_allowed_for),
          ONCE(an_uncertainty_that_outlasts_the_log_cannot_pass))
