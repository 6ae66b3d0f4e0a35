#include "tests/support/support.h"

#define HEADER "check,value,unit,limit,take\n"

static const TestRecord *run_sheet(const char *sheet, const char *keys)
{
    put_file("s.csv", sheet);
    return run_ok("checklist", format("data = s.csv\n%s", keys));
}

static const struct {
    const char *sheet, *keys;
    double value;
    const char *unit;
    Verdict verdict;
} RESULTS[] = {
    {HEADER "a,2,um,5\na,9,um,5\na,3,um,5\n", "", 9, "um", VERDICT_FAIL},
    {HEADER "a,2,um,5\n,9\n,3\n", "", 9, "um", VERDICT_FAIL},
    {HEADER "a,2,um,5\nA,-0.006,mm\n", "", -6, "um", VERDICT_FAIL},
    {HEADER "a,2,um,5\na,9,um,5\n", "limit.check.a = max 0.01 mm", 9, "um", VERDICT_PASS},
    {HEADER "a,2,um,5\na,4,um,5\n", "limit.check.a = 3 .. 9 um", 2, "um", VERDICT_FAIL},
    {HEADER "a,7.6,kN,7.5 .. 9\na,8.8,kN\n", "", 7.6, "kN", VERDICT_PASS},
    {HEADER "a,6.5,bar,≥ 6\na,5.9\n", "", 5.9, "bar", VERDICT_FAIL},
    {HEADER "a,45,Nm,40 +/- 6 Nm\n", "", 45, "Nm", VERDICT_PASS},
    {HEADER "a,6010,rpm\n", "limit.check.a = 6000 +/- 5 RPM", 6010, "rpm", VERDICT_FAIL},
    {HEADER "a,2,um\na,-4,um\n", "", -4, "um", VERDICT_INFO},
    {HEADER "a,11,um,max 2,range\na,14\na,12\n", "", 3, "um", VERDICT_FAIL},
    {HEADER "a,11,um,max 2,range\n", "", 0, "um", VERDICT_INCONCLUSIVE},
    {HEADER "a,2,um,5,mean\na,9\na,1\n", "", 4, "um", VERDICT_PASS},
    {HEADER "a,0.016,mm/300mm,max 50 um/m\n", "", 0.016, "mm/300mm", VERDICT_FAIL},
    {HEADER "a,0.0005,in/ft,0.0126 mm / 300 mm\n", "", 0.0005, "in/ft", VERDICT_PASS},
    {HEADER "a,0.0005,in/ft,0.0124 mm/300mm\n", "", 0.0005, "in/ft", VERDICT_FAIL},
    {HEADER "a,21 °C,,20 ± 2\n", "", 21, "degC", VERDICT_PASS},
    {"check,value (um),limit (mm)\na,6,0.005\n", "", 6, "um", VERDICT_FAIL},
    {"check;value;unit;limit\na;8,25;kN;7,5..8,2\n", "", 8.25, "kN", VERDICT_FAIL},
    {HEADER "a,8.25,kN,\"max 8,3\"\n", "", 8.25, "kN", VERDICT_PASS},
    {HEADER "a,Yes,,yes\na,no\n", "", 0, YES_OR_NO, VERDICT_FAIL},
    {HEADER "a,8,kN,7 to 9\n", "", 8, "kN", VERDICT_PASS},
    {HEADER "a,30°15',,30 +/- 0.2\n", "", 30.25, "deg", VERDICT_FAIL},
    {HEADER "a,✓\na,NG\n", "", 0, YES_OR_NO, VERDICT_FAIL},
    {HEADER "a,no,,no\n", "", 0, YES_OR_NO, VERDICT_PASS},
    {HEADER "a,yes,,yes\n", "limit.check.a = no", 1, YES_OR_NO, VERDICT_FAIL},
    {"check,value\na,NOK\n", "", 0, YES_OR_NO, VERDICT_FAIL},
    {"check,value\na,yes\na,no\n", "", 0, YES_OR_NO, VERDICT_INFO},
    {HEADER "a,2,um,5\na,,um,5\n", "", 2, "um", VERDICT_INCONCLUSIVE},
    {HEADER "b,2,um,5\na,n/a,bar\n", "", NAN, "bar", VERDICT_INCONCLUSIVE},
    {HEADER "a,,,yes\n", "", NAN, YES_OR_NO, VERDICT_INCONCLUSIVE},
};

START_TEST(a_check_gets_its_result_and_its_verdict)
{
    const TestRecord *test = run_sheet(RESULTS[_i].sheet, RESULTS[_i].keys);
    const Metric *metric = metric_of(test, "check.a");
    ck_assert(isnan(RESULTS[_i].value) ? isnan(metric->value)
                                       : fabs(metric->value - RESULTS[_i].value) < 1e-12);
    ck_assert_str_eq(metric->unit, RESULTS[_i].unit);
    ck_assert_int_eq(metric->verdict, RESULTS[_i].verdict);
    ck_assert_int_eq(test->verdict, RESULTS[_i].verdict);
    ck_assert_int_eq(strstr(words_of(test), "Correct “a”") != NULL,
                     RESULTS[_i].verdict == VERDICT_FAIL);
}
END_TEST

static const char *const REFUSED[][3] = {
    {HEADER "a,<2,um,5\n", "", "s.csv:2: '<2' is not a value"},
    {HEADER "a,2 3,um,5\n", "", "is not a value"},
    {HEADER "a,2 mm,um,5\n", "", "both mm and um"},
    {HEADER "a,2,um,5\na,2,um,6\n", "", "s.csv:3: check a has two different limits"},
    {HEADER "a,2,um,5\na,2,bar\n", "", "use one unit"},
    {HEADER "a,yes,,yes\na,2\n", "", "use one unit"},
    {HEADER "a,8,kN,max 9000 N\n", "", "does not fit"},
    {HEADER "a,8,,max 9 um\n", "", "without a unit"},
    {HEADER "a,8,um,yes\n", "", "does not fit"},
    {HEADER "a,8,kN,7 - 9\n", "", "s.csv:2: '7 - 9' is not a limit"},
    {HEADER "a,fail,,no\n", "", "could mean either"},
    {HEADER "a,ok\n", "limit.check.a = no", "could mean either"},
    {HEADER "a,8,MPa,max 9 mPa\n", "", "does not fit"},
    {"check,Nominal (mm),tolerance,actual\na,0.03,0.02,0.005\n", "",
     "'Nominal (mm)' would not count"},
    {"check,value,value 2,limit\na,2,9,5\n", "", "'value 2' would not count"},
    {HEADER "a,8,um,-5\n", "", "negative"},
    {HEADER "a,8,kN\n", "limit.check.a = max 9 bar", "is bar but matches check.a, which is kN"},
    {HEADER "a,8,kN\n", "limit.check.b = max 9 kN", "matches none"},
    {HEADER "a,8,um,9,best\n", "", "take cannot be 'best'"},
    {HEADER "a,8,um,9,mean\na,8,um,9,range\n", "", "takes both"},
    {HEADER "a,yes,,yes,mean\n", "", "no range or mean"},
    {HEADER ",8,um,9\n", "", "has no name"},
    {"check,description,value\na,One,1\n,Another,2\n", "", "s.csv:3: this row has no name"},
    {HEADER "a,\"6,010\",rpm,max 7\n", "", "ambiguous"},
    {"check;value;unit;limit\na;6010;rpm;min 6.000\n", "", "ambiguous"},
};

START_TEST(a_sheet_that_could_mean_two_things_is_refused)
{
    put_file("s.csv", REFUSED[_i][0]);
    ASSERT_HAS(refusal("checklist", format("data = s.csv\n%s", REFUSED[_i][1])), REFUSED[_i][2]);
}
END_TEST

/* s = 1 of three readings, and Student's t for two degrees of freedom is 4.53. */
START_TEST(a_mean_has_the_uncertainty_of_its_scatter)
{
    const TestRecord *test = run_sheet(HEADER "a,7,kN,,mean\na,8\na,9\n", "");
    ASSERT_NEAR(metric_of(test, "check.a")->uncertainty, 4.53 / sqrt(3), 0.01);
}
END_TEST

START_TEST(the_protocol_is_printed_in_order_and_kept_in_the_history)
{
    put_file("s.csv",
             "check,description,value,unit,limit,remark\nz,Drawbar force,12.25,kN,min 12,gauge 7\n"
             "y,Guards work,no,,yes,\nx,Tram,0.01,mm/300mm,0.02,\n");
    put_campaign("[test t]\nsuite = checklist\ndata = s.csv\nmax_change.check.z = 1 kN\n");
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(shell("axiscert run c.ini --history h.db").status, 1);
    }
    const char *text = shell_ok("axiscert verify out/c.json && pdftotext -layout out/c.pdf - | tr "
                                "-s ' ' | sed -n '/^Protocol/,$p'");
    ASSERT_HAS(text, "Drawbar force 12.25 12.25 kN ≥ 12");
    ASSERT_HAS(text, "Guards work no no yes");
    ASSERT_HAS(text, "gauge 7");
    ASSERT_HAS(text, "Value (kN)");
    ck_assert(strstr(text, "Drawbar") < strstr(text, "Guards") &&
              strstr(text, "Guards") < strstr(text, "Tram"));
}
END_TEST

START_TEST(the_blank_sheet_is_the_example_without_its_values)
{
    shell_ok("axiscert init checklist . && sed -E '/^#/d; /^check,/!s/^([^,]*,[^,]*,)[^,]*/\\1/' "
             "checklist.csv > blank.csv && "
             "grep -v '^#' " PROJECT_FOLDER "/ini/checklist-vmc.csv | diff - blank.csv");
    const TestRecord *test = run_ok("checklist", "data = " PROJECT_FOLDER "/ini/checklist-vmc.csv");
    for (size_t i = 0; i < test->metrics.count; i++) {
        ck_assert_int_eq(test->metrics.items[i]->verdict, VERDICT_INCONCLUSIVE);
    }
    ck_assert_uint_eq(test->metrics.count, 20);
}
END_TEST

START_TEST(a_change_is_judged_though_the_sheet_has_another_unit)
{
    put_campaign("[test t]\nsuite = checklist\ndata = s.csv\nmax_change.check.a = 2 um\n");
    put_file("s.csv", HEADER "a,0.003,mm,1\n");
    shell_ok("axiscert run c.ini --format json --out old");
    put_file("s.csv", HEADER "a,0.0003,in,1\n");
    ck_assert_int_eq(shell("axiscert run c.ini --format csv --baseline old/c.json").status, 1);
    ASSERT_HAS(get_file("out/c.csv"), "change.check.a,0.00018188");
}
END_TEST

START_TEST(a_large_negative_value_under_a_max_gets_a_caution)
{
    ck_assert_uint_eq(run_sheet(HEADER "a,-4,um,max 5\n", "")->cautions.count, 0);
    ASSERT_HAS(run_sheet(HEADER "a,-9,um,max 5\n", "")->cautions.items[0],
               "check.a has no lower end");
}
END_TEST

START_TEST(a_later_test_can_use_a_check)
{
    put_file("s.csv", HEADER "square,0.003,mm/300mm,1\n");
    put_file("l.csv", "line,position_mm,deviation_um\nX,0,0\n,1,0\n,2,0\nY,0,0\n,1,0\n,2,0\n");
    const Record *record =
        run_campaign("[test s]\nsuite = checklist\ndata = s.csv\n[test t]\nsuite = "
                     "straightness\ndata = l.csv\nsquare = X, Y\nsquare_error = @s.check.square\n");
    ASSERT_NEAR(value_of(record->tests.items[1], "squareness"), 10, 1e-9);
}
END_TEST

TEST_MAIN(EACH(a_check_gets_its_result_and_its_verdict, RESULTS),
          EACH(a_sheet_that_could_mean_two_things_is_refused, REFUSED),
          ONCE(a_mean_has_the_uncertainty_of_its_scatter),
          ONCE(the_protocol_is_printed_in_order_and_kept_in_the_history),
          ONCE(the_blank_sheet_is_the_example_without_its_values),
          ONCE(a_change_is_judged_though_the_sheet_has_another_unit),
          ONCE(a_large_negative_value_under_a_max_gets_a_caution),
          ONCE(a_later_test_can_use_a_check))
