#include "engine/base/units.h"
#include "tests/support/support.h"

#define HEADER "line,position_mm,deviation_um\n"

/* One peak of 4 µm, a quarter of the way along. */
#define PEAK "A,0,0\nA,100,4\nA,200,0\nA,300,0\nA,400,0\n"

static const TestRecord *run_lines(const char *text, const char *keys)
{
    put_file("l.csv", text);
    return run_ok("straightness", format("data = l.csv\n%s", keys));
}

/* Heights 0, 4, 0, 0, 6 by hand. The chord leaves 2.5 and -4.5. Least squares has the slope 0.8 a
 * step, and leaves 3.2 and -2.4. The zone is parallel to the join of the 4 and the 6. */
static const struct {
    const char *reference;
    double straightness;
} REFERENCES[] = {{"end-points", 7}, {"least-squares", 5.6}, {"minimum-zone", 16.0 / 3}};

START_TEST(each_reference_agrees_with_a_calculation_by_hand)
{
    const TestRecord *test = run_lines(HEADER "A,400,6\nA,0,-1\nA,100,4\nA,200,0\nA,300,0\nA,0,1\n",
                                       format("reference = %s", REFERENCES[_i].reference));
    ASSERT_NEAR(value_of(test, "straightness.A"), REFERENCES[_i].straightness, 1e-9);
    ASSERT_NEAR(value_of(test, "slope.A"), 8, 1e-9);
}
END_TEST

START_TEST(a_window_includes_both_its_ends_and_must_be_whole)
{
    ASSERT_NEAR(
        value_of(run_lines(HEADER "A,0,0\nA,100,0\nA,200,0\nA,300,0\nA,400,6\n", "window = 0.2 m"),
                 "local.A"),
        3, 1e-9);
    ASSERT_NEAR(value_of(run_lines("position_in,deviation_um\n0.1,0\n0.2,0\n0.3,0\n0.4,6\n",
                                   "window = 0.2 in"),
                         "local.all"),
                3, 1e-9);
    const char *limit = "limit.local.A = max 9 um\nwindow = ";
    const TestRecord *test = run_lines(HEADER PEAK, format("%s500 mm", limit));
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_HAS(words_of(test), "shorter than the window");
    test = run_lines(HEADER PEAK, format("%s150 mm", limit));
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_HAS(words_of(test), "Measure every 75 mm");
}
END_TEST

static const struct {
    const char *heading;
    double per_um_in_100_mm;
} SLOPES[] = {{"slope (mm/m)", 0.01},
              {"slope_mm/300mm", 0.003},
              {"Slope [in/ft]", 0.00012},
              {"slope (0.001 in/10 in)", 0.1},
              {"slope_arcsec", 2.06264806247}};

/* The steps are 100, 200 and, like the one before, 200 mm. The heights are 0, 2, 0 and 2 µm. */
START_TEST(slopes_are_summed_over_their_steps)
{
    double one = SLOPES[_i].per_um_in_100_mm;
    const TestRecord *test = run_lines(format("position_mm,%s\n0,%.12f\n100,%.12f\n300,%.12f\n",
                                              SLOPES[_i].heading, 2 * one, -one, one),
                                       "reference = end-points");
    ASSERT_NEAR(value_of(test, "straightness.all"), 1.6 + 1.2, 1e-6);
}
END_TEST

/* X leans 10 µm/m towards +Y and Y 20 µm/m towards +X, so their angle is 30 µm/m less than the
 * square's. */
START_TEST(motions_that_lean_towards_each_other_close_the_angle)
{
    const TestRecord *test = run_lines(HEADER "X,0,0\n,100,1\n,200,2\nY,0,5\n,100,7\n,200,9\n",
                                       "square = x, y\nsquare_error = 4 um/m\nparallel = X, "
                                       "Y\nlimit.squareness = +/- 0.006 mm/300mm");
    ASSERT_NEAR(value_of(test, "squareness"), -26, 1e-9);
    ASSERT_NEAR(value_of(test, "parallelism"), -10, 1e-9);
    ck_assert_int_eq(test->verdict, VERDICT_FAIL);
    ASSERT_HAS(words_of(test), "to open their angle by 26 µm/m");
}
END_TEST

START_TEST(a_gauge_that_is_zeroed_for_each_run_adds_no_noise)
{
    Text *files[2] = {text_create(arena), text_create(arena)};
    Random random = random_seeded(2);
    for (int i = 0; i < 30; i++) {
        double reading = random_normal(&random, 0.2);
        int run = i / 10;
        for (int k = 0; k < 2; k++) {
            text_add(files[k], "%sA,%d,%.3f\n", i ? "" : HEADER, i % 10 * 50,
                     reading + 5 * k * run);
        }
    }
    double plain = metric_of(run_lines(files[0]->data, ""), "straightness.A")->uncertainty;
    ck_assert(plain > 0.2 && plain < 1);
    ASSERT_NEAR(metric_of(run_lines(files[1]->data, ""), "straightness.A")->uncertainty, plain,
                1e-9);
}
END_TEST

START_TEST(a_position_without_a_reading_can_fail_but_not_pass)
{
    ck_assert_int_eq(run_lines(HEADER PEAK "A,500,\n", "limit.straightness.A = max 9 um")->verdict,
                     VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(run_lines(HEADER PEAK "A,500,\n", "limit.straightness.A = max 1 um")->verdict,
                     VERDICT_FAIL);
    ck_assert_int_eq(run_lines(HEADER PEAK "A,400,\n", "limit.straightness.A = max 9 um")->verdict,
                     VERDICT_PASS);
}
END_TEST

START_TEST(the_advice_tells_a_bow_from_a_kink)
{
    ASSERT_HAS(words_of(run_lines(HEADER "A,0,0\nA,100,-3\nA,200,-4\nA,300,-3\nA,400,0\n", "")),
               "middle 4.0 µm to the − side");
    ASSERT_HAS(words_of(run_lines(HEADER PEAK, "")), "smooth bow at 100 mm");
}
END_TEST

static const char *const REFUSED[][3] = {
    {HEADER PEAK "B,0,0\nB,100,1\nB,100,2\n", "", "l.csv:7: line B has readings at 2 positions"},
    {HEADER PEAK "B,0,\nB,100,\nB,200,\n", "", "line B has readings at 0 positions"},
    {"position_mm,slope_urad\n0,1\n100,\n200,1\n300,2\n", "", "no slope at 100 mm"},
    {"position_mm,deviation_mm\n0,0\n100,9\n200,20\n", "", "check the units"},
    {HEADER PEAK, "square = A, B", "no line 'B'"},
    {HEADER PEAK, "square = A, a", "two different lines"},
    {HEADER PEAK, "parallel = A", "two different lines"},
    {HEADER PEAK, "square_error = 2 um/m", "`square`"},
};

START_TEST(lines_that_give_no_answer_are_refused)
{
    put_file("l.csv", REFUSED[_i][0]);
    ASSERT_HAS(refusal("straightness", format("data = l.csv\n%s", REFUSED[_i][1])), REFUSED[_i][2]);
}
END_TEST

START_TEST(windows_are_refused_on_too_many_positions)
{
    shell_ok("(echo position_mm,deviation_um; seq -f '%%g,0' 20001) > l.csv");
    ASSERT_HAS(refusal("straightness", "data = l.csv\nwindow = 9 mm"), "limit of 20000 positions");
}
END_TEST

START_TEST(a_virtual_machine_without_noise_is_recovered)
{
    const TestRecord *test = run_ok(
        "regression", format("method = straightness\ntrials = 10\nnoise = 0 um\nimperfect = %s",
                             _i ? "level" : "no"));
    ck_assert(value_of(test, "residual_max") < 0.011);
    ASSERT_NEAR(value_of(test, "failed_trials"), 0, 0);
}
END_TEST

#define BOW "1,0,0\n1,50,3\n1,100,6\n1,150,7\n1,200,8\n1,250,7\n1,300,6\n1,350,3\n1,400,0\n"
#define RUNS "run,position_mm,deviation_um\n"

static const struct {
    const char *file;
    double straightness; /* NaN if it must be doubted */
} REPEATS[] = {
    {RUNS BOW "2,100,-2\n2,150,-1\n2,200,0\n2,250,-1\n2,300,-2\n", 8},
    {RUNS BOW
     "2,400,20\n2,350,23\n2,300,\n2,250,27\n2,200,28\n2,150,27\n2,100,26\n2,50,23\n2,0,20\n",
     8},
    {RUNS BOW "2,0.002,20\n2,50.001,23\n2,99.998,26\n2,150,27\n2,200.002,28\n2,250.002,27\n2,300,"
              "26\n2,350.001,23\n2,400.002,20\n",
     8},
    {RUNS BOW
     "2,0,0\n2,50,-3\n2,100,-6\n2,150,-7\n2,200,-8\n2,250,-7\n2,300,-6\n2,350,-3\n2,400,0\n",
     NAN},
    {RUNS BOW "1,0,0\n1,50,0\n1,100,0\n1,150,0\n1,200,0\n1,250,0\n1,300,0\n1,350,0\n1,400,0\n",
     NAN},
    {RUNS BOW "1,200,10\n", 9},
    {"position_mm,slope_urad\n0,41\n100,20\n200,0\n300,-20\n400,-41\n0.01,41\n100.01,20\n200.01,"
     "0\n300.01,-20\n400.01,-41\n",
     6.1},
    {"position_mm,slope_urad\n0,41\n100,20\n200,0\n300,-20\n400,-41\n400,41\n300,20\n200,0\n100,-"
     "20\n0,-41\n",
     NAN},
};

START_TEST(runs_are_shifted_to_agree_and_doubted_if_they_cannot)
{
    const Metric *metric = metric_of(run_lines(REPEATS[_i].file, ""), "straightness.all");
    ck_assert_int_eq(metric->doubt != NULL, isnan(REPEATS[_i].straightness) != 0);
    ck_assert(metric->doubt || fabs(metric->value - REPEATS[_i].straightness) < 1e-4);
    const TestRecord *test = run_lines(REPEATS[_i].file, "limit.straightness.all = max 50 um");
    ck_assert_int_eq(test->verdict, VERDICT_PASS);
    ck_assert_int_eq(strstr(words_of(test), "differ in shape") != NULL, metric->doubt != NULL);
    ck_assert_int_ne(run_lines(REPEATS[_i].file, "limit.straightness.all = max 5 um")->verdict,
                     VERDICT_PASS);
}
END_TEST

static const char *const CAUTIONED[][3] = {
    {"position_mm,slope_urad\n0,1\n100,2\n200,1\n400,2\n500,1\n", "", "step from 200 to 400 mm"},
    {HEADER PEAK "A,,30\n", "", "Line 7 of the file has no position"},
    {HEADER PEAK, "window = 250 mm", "reaches past 300 mm"},
};

START_TEST(a_reading_that_may_be_lost_gets_a_caution)
{
    const TestRecord *test = run_lines(CAUTIONED[_i][0], CAUTIONED[_i][1]);
    ASSERT_HAS(text_join(arena, test->cautions, " "), CAUTIONED[_i][2]);
}
END_TEST

TEST_MAIN(EACH(each_reference_agrees_with_a_calculation_by_hand, REFERENCES),
          ONCE(a_window_includes_both_its_ends_and_must_be_whole),
          EACH(slopes_are_summed_over_their_steps, SLOPES),
          ONCE(motions_that_lean_towards_each_other_close_the_angle),
          ONCE(a_gauge_that_is_zeroed_for_each_run_adds_no_noise),
          ONCE(a_position_without_a_reading_can_fail_but_not_pass),
          ONCE(the_advice_tells_a_bow_from_a_kink),
          EACH(lines_that_give_no_answer_are_refused, REFUSED),
          ONCE(windows_are_refused_on_too_many_positions),
          TIMES(a_virtual_machine_without_noise_is_recovered, 2),
          EACH(runs_are_shifted_to_agree_and_doubted_if_they_cannot, REPEATS),
          EACH(a_reading_that_may_be_lost_gets_a_caution, CAUTIONED))
