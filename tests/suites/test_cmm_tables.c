/* Printouts of measuring machines: tolerances, characteristics, parts and summaries. */
#include "tests/support/tables.h"

#define SIZES "feature,nominal_mm,measured_mm\n"
#define PRINTOUT "Feature,Axis,Nominal (mm),+Tol (mm),-Tol (mm),Actual (mm)\n"
#define FIVE "limit.error.* = +/- 5 um"

static Verdict verdict_of(const TestRecord *test, const char *name)
{
    return metric_of(test, name)->verdict;
}

START_TEST(the_files_tolerances_hold_where_the_campaign_sets_none)
{
    const TestRecord *test =
        run_on("dimensions",
               PRINTOUT "HOLE,X,40,0.02,-0.02,40.03\n,D,8,0.015,0,7.998\n"
                        "PIN,D,8,0.024,0.015,8.024\nFACE,FL,0,0.01,,0.004\nREF,L,9,,,9.5\n",
               "limit.error.HOLE.X = +/- 40 um");
    ASSERT_NEAR(metric_of(test, "error.HOLE.X")->upper, 40, 0);
    ASSERT_NEAR(metric_of(test, "error.PIN.D")->lower, 15, 0);
    ck_assert(isnan(metric_of(test, "error.FACE.FL")->lower));
    ck_assert_int_eq(verdict_of(test, "error.HOLE.X"), VERDICT_PASS);
    ck_assert_int_eq(verdict_of(test, "error.HOLE.D"), VERDICT_FAIL);
    ck_assert_int_eq(verdict_of(test, "error.PIN.D"), VERDICT_PASS);
    ck_assert_int_eq(verdict_of(test, "error.FACE.FL"), VERDICT_PASS);
    ck_assert_int_eq(verdict_of(test, "error.REF.L"), VERDICT_INFO);
}
END_TEST

/* Each has the feature a, with an error of 3 um and an upper limit of 10 um. */
static const char *const SPELLINGS[] = {
    (PRINTOUT "a,D,5,0.01,-0.01,5.003\n"),
    "feature,nominal_mm,measured_mm,upper_um,lower_um,actual_mm\na,5,5.003,10,-10,99\n",
    "feature,nominal_mm,measured_mm,upper,lower\na,5,5.003,0.01,-0.01\n",
    "Characteristic;Actual;Nominal;Upper Tol.;Lower Tol.;Unit\na;5,003;5;0,01;-0,01;mm\n",
    ("feature,nominal_mm,Tolerance (mm),,actual_mm\n,,Upper,Lower,\na,5,0.01,-0.01,5.003\n"),
    "Element,Nominal,Actual,+Tol (um),-Tol (um),Units\na,5,5.003,10,-10,MM\n",
    ",,Upper,Lower,\nfeature,nominal (mm),Tol (mm),Tol (mm),actual (mm)\na,5,0.01,-0.01,5.003\n",
    ("Feature  Nominal (mm)  Upper Tol (mm)  Lower Tol (mm)  Actual (mm)\n"
     "a               5.000           0.010          -0.010        5.003\n"),
};

START_TEST(tolerances_in_many_spellings)
{
    const Metric *metric = metric_of(run_on("dimensions", SPELLINGS[_i], ""), "error.a");
    ASSERT_NEAR(metric->value, 3, 1e-9);
    ASSERT_NEAR(metric->upper, 10, 0);
    ASSERT_NEAR(metric->lower, -10, 0);
}
END_TEST

static const char *const DOUBTFUL[][2] = {
    {PRINTOUT "a,D,5,0.05,0.02,5.003\nb,D,5,0.01,0.01,5\n",
     "d:3: the lower tolerance of 'b' is not below"},
    {PRINTOUT "a,D,5,5.01,4.99,5.003\n", "look like limits of size"},
    {PRINTOUT "a,D,5,5.02,5.01,5.003\n", "look like limits of size"},
    {PRINTOUT "a,D,5,5.01,,5.003\n", "look like limits of size"},
    {PRINTOUT "a,D,5,H7,,5.003\n", "'H7' in column 4 (upper) is not a number"},
    {PRINTOUT "a,D,5,0.01,0,5.003\na,D,5,0.02,0,5.003\n", "other tolerances in an earlier row"},
    {"feature,nominal_mm,measured_mm,upper,lower\na,5,5.003,10,-10\n", "`unit.upper = ...`"},
    {"feature,nominal_mm,measured_mm,+Tol (mm),Tol (mm)\na,5,5.003,0.01,-0.01\n", "`column.lower`"},
    {"feature,nominal_mm,measured_mm,upper,lower\na,5,5.003,18,0\nb,5,5,0.5,0\n",
     "`unit.upper = ...`"},
    {PRINTOUT "a,D,5,0,0,5.003\n", "both are 0"},
    {"feature,nominal_mm,measured_mm,upper_deg\na,5,5.003,1\n", "not both lengths"},
    {"feature,nominal_mm,measured_mm,upper (ft)\na,5,5.003,1\n", "unknown unit 'ft'"},
};

START_TEST(doubtful_tolerances_are_refused_only_if_they_are_needed)
{
    ASSERT_HAS(refusal_of("dimensions", DOUBTFUL[_i][0], ""), DOUBTFUL[_i][1]);
    ASSERT_NEAR(value_of(run_on("dimensions", DOUBTFUL[_i][0], FIVE), "error.a"), 3, 1e-9);
    const TestRecord *test =
        run_on("dimensions", DOUBTFUL[_i][0], "limit.max_error.all = max 5 um");
    ck_assert_int_eq(test->verdict, VERDICT_PASS);
    ASSERT_HAS(text_join(arena, test->cautions, "\n"), "own tolerances were not used");
}
END_TEST

START_TEST(a_size_with_one_tolerance_gets_a_caution)
{
    ASSERT_HAS(run_on("dimensions", PRINTOUT "a,D,5,0.01,,4.5\n", "")->cautions.items[0],
               "one side only for a");
}
END_TEST

/* A printout, its verdict, and words of its notes. */
static const struct {
    const char *text;
    Verdict verdict;
    const char *words;
} PRINTOUTS[] = {
    {"Sample," PRINTOUT "1,a,D,5,0.02,-0.02,5.03\n2,a,D,5,0.02,-0.02,5\n", VERDICT_INCONCLUSIVE,
     "`column.part`"},
    {"S/N," PRINTOUT "1,a,D,5,0.02,-0.02,5.03\n2,a,D,5,0.02,-0.02,5\n", VERDICT_FAIL,
     "a of part 1"},
    {"Part," PRINTOUT "1,a,D,5,0.02,0,5\n1,b,D,5,0.02,0,5\n2,a,D,5,0.02,0,5\n", VERDICT_PASS,
     "no reading of b of part 2"},
    {"Status," PRINTOUT "OK,a,D,5,0.02,0,5\nNO GO,thread,,,,,\n", VERDICT_FAIL,
     "1 missing reading"},
    {"Status," PRINTOUT "OK,a,D,5,0.02,0,5\nGO,thread,,,,,\n", VERDICT_PASS,
     "1 check with no size passed"},
    {"Status," PRINTOUT "OK,a,D,5,0.02,0,5\nREJECT,b,D,5,,,5.1\n", VERDICT_FAIL, "says FAIL for b"},
    {"Status," PRINTOUT "NOK,a,D,5,0.02,0,5\n", VERDICT_INCONCLUSIVE, "says FAIL for a"},
    {"Status," PRINTOUT "hold,a,D,5,0.02,0,5\n", VERDICT_PASS, "'hold' is neither pass nor fail"},
};

START_TEST(nothing_that_failed_in_a_printout_passes)
{
    const TestRecord *test = run_on("dimensions", PRINTOUTS[_i].text, "");
    ck_assert_int_eq(test->verdict, PRINTOUTS[_i].verdict);
    ASSERT_HAS(words_of(test), PRINTOUTS[_i].words);
}
END_TEST

START_TEST(parts_are_never_averaged)
{
    const char *text =
        "part," SIZES "P1,a,10,10.008\n,a,10,10.010\n,b,5,5.001\nP2,a,10,9.999\nP2,b,5,4.993\n"
        "P3,a,10,\nP3,b,5,5\n";
    const TestRecord *test = run_on("dimensions", text, "limit.error.a = 0 .. 20 um");
    ASSERT_NEAR(value_of(test, "error.a"), -1, 1e-9);
    ASSERT_NEAR(value_of(test, "error.b"), -7, 1e-9);
    ASSERT_NEAR(value_of(test, "max_error.all"), 9, 1e-9);
    ASSERT_NEAR(value_of(test, "spread.all"), 8, 1e-9);
    ck_assert_int_eq(test->verdict, VERDICT_FAIL);
    ck_assert_str_eq(text_join(arena, test->listings.items[0]->headings, "|"),
                     "Feature|Unit|P1|P2|P3");
    ck_assert_str_eq(text_join(arena, test->listings.items[0]->cells, "|"),
                     "a|µm|9.0|−1.0 ✗|–|b|µm|1.0|−7.0|0.0");
    ASSERT_HAS(test->cautions.items[0], "no reading of a of part P3");
    ASSERT_HAS(test->actions.items[0], "past its limits: a of part P2.");
    ASSERT_NEAR(value_of(run_on("dimensions", text, "limit.error.a = -9 .. 10 um"), "error.a"), 9,
                1e-9);
}
END_TEST

static const struct {
    const char *rows, *limit;
    Verdict verdict;
} REPEATS[] = {
    {"a,9,9.006\na,9,8.995\n", FIVE, VERDICT_INCONCLUSIVE},
    {"a,9,9.006\na,9,8.996\n", FIVE, VERDICT_PASS},
    {"a,9,8.999\na,9,8.97\n", FIVE, VERDICT_FAIL},
    {"a,0,0.002\na,0,0.009\na,0,0.003\n", "limit.error.a = max 5 um", VERDICT_INCONCLUSIVE},
    {"a,9,9.02\na,9,8.98\n", "limit.max_error.all = max 5 um", VERDICT_INCONCLUSIVE},
    {"a,9,9.04\na,9,8.99\n", "limit.rms_error.all = max 5 um", VERDICT_FAIL},
};

START_TEST(repeats_that_span_the_tolerance_cannot_pass)
{
    ck_assert_int_eq(
        run_on("dimensions", format(SIZES "%s", REPEATS[_i].rows), REPEATS[_i].limit)->verdict,
        REPEATS[_i].verdict);
}
END_TEST

#define THREE "a,10,10.001\nb,20,20.002\nc,30,30.004\n"

/* Rows, a key, the name in question, and whether it stays a feature. */
static const struct {
    const char *rows, *key, *name;
    bool stays;
} SUMMARIES[] = {
    {THREE "Mean,20,20.002\n", FIVE, "Mean", false},
    {THREE "Total,60,60.007\n", FIVE, "Total", false},
    {THREE "Total,,60.007\nMax,30,30.004\n", FIVE, "Max", false},
    {THREE "Mean,,\n", FIVE, "Mean", false},
    {"a,9,9.001\nb,9,9.003\ns,9,0.0014\n", FIVE, "s", false},
    {"a,9,9.001\na,9,9.003\nAverage,9,9.002\nb,5,5\nb,5,5.002\nAverage,5,5.001\n", FIVE, "Average",
     false},
    {"a,10.02,10.02\nb,20.03,20.03\nTotal,30.05,30\n", FIVE, "Total", true},
    {THREE "Total,60,60.009\n", FIVE, "Total", true},
    {THREE "Total,60,60.007\n", "limit.error.Total = +/- 5 um", "Total", true},
    {THREE "Mean,20,\n", FIVE, "Mean", true},
    {THREE "S,15,15.001\n", FIVE, "S", true},
    {"Max,9,9.001\n", FIVE, "Max", true},
};

START_TEST(a_summary_is_told_from_a_feature_by_its_numbers)
{
    const TestRecord *test =
        run_on("dimensions", format(SIZES "%s", SUMMARIES[_i].rows), SUMMARIES[_i].key);
    const char *name = SUMMARIES[_i].name;
    ck_assert((record_metric(test, format("error.%s", name)) != NULL) == SUMMARIES[_i].stays);
    ck_assert((strstr(words_of(test), format("'%s'", name)) == NULL) == SUMMARIES[_i].stays);
}
END_TEST

START_TEST(summaries_among_repeats_and_parts_are_left_out)
{
    const char *heading = _i ? "part" : "run";
    const TestRecord *test = run_on(
        "dimensions",
        format("%s," SIZES "1,a,9,9.002\n2,a,9,9.004\nMean,a,9,9.003\ns,a,9,0.0014\n", heading),
        FIVE);
    ASSERT_NEAR(value_of(test, "error.a"), _i ? 4 : 3, 1e-9);
    ASSERT_HAS(words_of(test), "('Mean', 's')");
}
END_TEST

START_TEST(angles_wrap_at_a_full_turn)
{
    const TestRecord *test =
        run_on("dimensions",
               "feature,nominal_deg,measured_deg\na,0,359.999\nb,360,0.002\nc,-180,179.997\n", "");
    ASSERT_NEAR(value_of(test, "error.a"), -0.001, 1e-9);
    ASSERT_NEAR(value_of(test, "error.b"), 0.002, 1e-9);
    ASSERT_NEAR(value_of(test, "error.c"), -0.003, 1e-9);
}
END_TEST

START_TEST(an_invalid_reading_leaves_its_feature_unmeasured)
{
    ck_assert_int_eq(
        run_on("dimensions", "valid," SIZES "1,a,9,9.001\n0,b,9,9.001\n", FIVE)->verdict,
        VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(deviations_in_place_of_sizes_are_refused)
{
    ASSERT_HAS(refusal_of("dimensions", SIZES "a,10,0.002\nb,20,-0.001\n", FIVE),
               "implausibly far");
    ck_assert_int_eq(run_on("dimensions", SIZES "a,10,0.002\nb,20,20\n", FIVE)->verdict,
                     VERDICT_FAIL);
}
END_TEST

START_TEST(the_files_own_status_is_compared)
{
    const TestRecord *test =
        run_on("dimensions", "status," SIZES "OK,a,9,9.007\nNOK,b,9,9.001\n", FIVE);
    ASSERT_HAS(test->cautions.items[0], "says PASS for a");
    ASSERT_HAS(test->cautions.items[1], "says FAIL for b");
    test = run_on("dimensions", "status," SIZES "pass,a,9,9.001\nfail,thread,0,\n",
                  "limit.error.a = max 5 um");
    ck_assert_int_eq(verdict_of(test, "other_failures"), VERDICT_FAIL);
}
END_TEST

TEST_MAIN(ONCE(the_files_tolerances_hold_where_the_campaign_sets_none),
          EACH(tolerances_in_many_spellings, SPELLINGS),
          EACH(doubtful_tolerances_are_refused_only_if_they_are_needed, DOUBTFUL),
          ONCE(a_size_with_one_tolerance_gets_a_caution),
          EACH(nothing_that_failed_in_a_printout_passes, PRINTOUTS), ONCE(parts_are_never_averaged),
          EACH(repeats_that_span_the_tolerance_cannot_pass, REPEATS),
          EACH(a_summary_is_told_from_a_feature_by_its_numbers, SUMMARIES),
          TIMES(summaries_among_repeats_and_parts_are_left_out, 2),
          ONCE(angles_wrap_at_a_full_turn), ONCE(an_invalid_reading_leaves_its_feature_unmeasured),
          ONCE(deviations_in_place_of_sizes_are_refused), ONCE(the_files_own_status_is_compared))
