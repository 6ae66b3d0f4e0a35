#include "tests/support/support.h"

#include <stdlib.h>

#define HEADER "target_mm,direction,run,deviation_um\n"
#define DATA "data = x.csv\n"

/* Means of 1 and 4 going +, and of -2 and 5 going -, with s = 1, 2, 1 and 0. */
#define THREE_RUNS                                                                                 \
    "0,+,1,0\n0,+,2,1\n0,+,3,2\n9,up,1,2\n9,up,2,4\n9,up,3,6\n0,-,1,-3\n0,-,2,-2\n0,-,3,-1\n9,"    \
    "reverse,1,5\n9,reverse,2,5\n9,reverse,3,5\n"

START_TEST(the_twelve_parameters_match_a_calculation_by_hand)
{
    put_file("x.csv",
             format("%s" THREE_RUNS, _i ? "target_deg,direction,run,deviation_arcsec\n" : HEADER));
    const TestRecord *test = run_ok("positioning", DATA);
    const double expected[] = {12, 9, 9, 7, 3, 7, 8,
                               8,  4, 5, 3, 1}; /* a, e and r by direction, then m, b and b_mean */
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ASSERT_NEAR(test->metrics.items[i]->value, expected[i], 1e-9);
        ck_assert_str_eq(test->metrics.items[i]->unit, _i ? "arcsec" : "um");
    }
    ASSERT_HAS(words_of(test), "only 3 runs");
}
END_TEST

START_TEST(missing_runs_are_noted_or_refused)
{
    put_file("x.csv", HEADER THREE_RUNS "9,+,4,4\n");
    ASSERT_HAS(words_of(run_ok("positioning", DATA)), "unequal, from 3 to 4");
    put_file("x.csv", HEADER THREE_RUNS "20,+,1,4\n20,-,1,4\n");
    ck_assert_int_eq(run_ok("positioning", DATA "limit.a = max 99 um")->verdict,
                     VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(run_ok("positioning", DATA "limit.a = max 9 um")->verdict, VERDICT_FAIL);
    put_file("x.csv", HEADER "0,+,1,0\n9,+,1,3\n");
    const TestRecord *test = run_ok("positioning", DATA);
    ck_assert(isnan(value_of(test, "b")) && isnan(value_of(test, "e")) &&
              isnan(value_of(test, "r_up")));
    ASSERT_NEAR(value_of(test, "e_up"), 3, 1e-9);
    put_file("x.csv", HEADER THREE_RUNS "20,+,1,4\n");
    ASSERT_HAS(refusal("positioning", DATA), "x.csv:14: target 20 has no run in the - direction");
    put_file("x.csv", HEADER THREE_RUNS "9,+,3,4\n");
    ASSERT_HAS(refusal("positioning", DATA), "x.csv:14: run 3 has this target twice");
}
END_TEST

#define RTL(targets, flags, end)                                                                   \
    "HEADER::\r\nFile type : rtl\r\n\r\nTARGET DATA::\r\nTarget-count: 2\r\nTargets :\r\n" targets \
    "\r\nFlags: 0 " flags " 2 0\r\n"                                                               \
    "USER-TEXT::\r\nAxis:X\r\nRUNS::\r\nRun-count:2\r\nDEVIATIONS::\r\nRun Target Data: \r\n 1 1 " \
    "0.0\r\n 1 2 3.0\r\n 2 2 5.0\r\n 2 1 1.0\r\n" end

START_TEST(rtl_runs_of_zeros_are_no_readings)
{
    const char *text = _i ? RTL("0.0 50.0", "0", "EOF::") : RTL("0.0 50.0", "1", "EOF::");
    put_file("x.csv", text_replace(arena, text_replace(arena, text, "2 2 5.0", "2 2 0.000"),
                                   "2 1 1.0", "2 1 0"));
    const TestRecord *test = run_ok("positioning", DATA);
    ASSERT_NEAR(value_of(test, "e_up"), 3, 1e-9);
    ck_assert(isnan(value_of(test, "e_down")));
    ASSERT_HAS(words_of(test), "2 readings were left out");
}
END_TEST

START_TEST(rtl_files_give_their_runs_a_direction)
{
    put_file("x.csv",
             RTL("0.0\r\n# far end\r\n50.0", "0", "ENVIRONMENT::\r\nAir: 20\r\nEOF::\r\n"));
    ASSERT_NEAR(value_of(run_ok("positioning", DATA), "b_mean"), -1.5, 1e-9);
    put_file("x.csv", RTL("50.0 0.0", "0", "EOF::"));
    ASSERT_NEAR(value_of(run_ok("positioning", DATA), "b_mean"), 1.5, 1e-9);
    put_file("x.csv", RTL("0.0 50.0", "1", "EOF::"));
    ASSERT_NEAR(value_of(run_ok("positioning", DATA), "e_up"), 3.5, 1e-9);
    put_file("x.csv", RTL("0.0 50.0", "0", ""));
    ASSERT_HAS(refusal("positioning", DATA), "cut short");
    put_file("x.csv", RTL("0.0 50.0", "0", "2 3 1.0\r\nEOF::"));
    ASSERT_HAS(refusal("positioning", DATA), "x.csv:19:");
}
END_TEST

static const struct {
    int count;
    double first, step, size_um;
    const char *keys;
} AXES[] = {{11, -500, 50, 8, ""},
            {9, -120, 40, 90, ""},
            {7, 15, 10, 5, "reference = 35 mm\nfirst_point = 40"},
            {400, 0, 2, 8, ""}};

static double mean_um(int axis, double position)
{
    return AXES[axis].size_um * sin(position / 130);
}

static const TestRecord *export_axis(int axis)
{
    Text *table = text_create(arena);
    text_add(table, HEADER);
    for (int i = 0; i < AXES[axis].count; i++) {
        double position = AXES[axis].first + i * AXES[axis].step;
        text_add(table, "%g,+,1,%.6f\n%g,-,1,%.6f\n", position, mean_um(axis, position) - 1,
                 position, mean_um(axis, position) + 1);
    }
    put_file("x.csv", table->data);
    return run_ok("positioning",
                  format(DATA "export = linuxcnc, siemens, fanuc\naxis = y\n%s", AXES[axis].keys));
}

/* LinuxCNC reads three numbers a line, at most 256 lines, and adds the trim to the command. */
START_TEST(the_linuxcnc_table_cancels_both_directions)
{
    const TestRecord *test = export_axis(_i);
    const char *text = get_file("out/c/t.linuxcnc.comp");
    Numbers numbers = numbers_in(text);
    ck_assert_uint_eq(numbers.count, 3 * count_of_text(text, "\n"));
    ck_assert_uint_eq(numbers.count, 3 * (size_t)fmin(AXES[_i].count, 256));
    for (const double *line = numbers.items; line < numbers.items + numbers.count; line += 3) {
        ck_assert(line == numbers.items || line[0] > line[-3]);
        ASSERT_NEAR(mean_um(_i, line[0]) - 1 + 1000 * line[1], 0, 0.001);
        ASSERT_NEAR(mean_um(_i, line[0]) + 1 + 1000 * line[2], 0, 0.001);
    }
    ASSERT_NEAR(value_of(test, "expected_e.linuxcnc"), 0, 0.003);
    ck_assert((strstr(words_of(test), "resampled") != NULL) == (AXES[_i].count > 256));
}
END_TEST

static double siemens_value(const char *text, const char *name)
{
    const char *found = strstr(text, format("\n$AA_ENC_COMP%s,Y1]=", name));
    ck_assert_msg(found, "%s", name);
    return strtod(strchr(found, '=') + 1, NULL);
}

/* The control adds the value to the measured position, so it must equal the deviation. */
START_TEST(the_siemens_table_cancels_the_mean)
{
    ASSERT_NEAR(value_of(export_axis(_i), "expected_e.siemens"), 2, 1e-6);
    const char *text = get_file("out/c/t.siemens.ini");
    ck_assert(name_matches("%_N_AX_EEC_INI\nCHANDATA(1)\n*_IS_MODULO[0,Y1]=0\nM17\n", text));
    double low = siemens_value(text, "_MIN[0");
    double step = siemens_value(text, "_STEP[0");
    ASSERT_NEAR(siemens_value(text, "_MAX[0"), low + step * (AXES[_i].count - 1), 1e-9);
    for (int n = 0; n < AXES[_i].count; n++) {
        ASSERT_NEAR(mean_um(_i, low + n * step) - 1000 * siemens_value(text, format("[0,%d", n)),
                    mean_um(_i, _i == 2 ? 35 : 0), 0.001);
    }
}
END_TEST

/* Point 3620 ends at the reference position, and each point adds its value times 3623 going +. */
START_TEST(the_fanuc_table_cancels_the_mean)
{
    const TestRecord *test = export_axis(_i);
    double parameters[5];
    for (size_t i = 0; i < 5; i++) {
        parameters[i] = strtod(test->listings.items[1]->cells.items[3 * i + 2], NULL);
    }
    const char *text = get_file("out/c/t.fanuc.txt");
    ck_assert_uint_eq(count_of_text(text, "\nN"), (size_t)AXES[_i].count - 1);
    ck_assert((parameters[3] > 1) == (_i == 1));
    double reference = _i == 2 ? 35 : 0;
    for (int sense = -1; sense <= 1; sense += 2) {
        double added = mean_um(_i, reference);
        for (int point = (int)parameters[0] + (sense > 0);
             point >= parameters[1] && point <= parameters[2]; point += sense) {
            long value =
                strtol(strchr(strstr(text, format("\nN%dQ0P", 10000 + point)), 'P') + 1, NULL, 10);
            ck_assert_int_le(labs(value), 7);
            added -= sense * (double)value * parameters[3];
            ASSERT_NEAR(
                mean_um(_i, reference + (point - parameters[0] - (sense < 0)) * parameters[4]),
                added, parameters[3] / 2 + 1e-6);
        }
    }
}
END_TEST

START_TEST(tables_that_do_not_fit_are_resampled_or_refused)
{
    put_file("x.csv", HEADER "0,+,1,0\n10,+,1,1\n35,+,1,2\n");
    ASSERT_HAS(words_of(run_ok("positioning", DATA "export = siemens\naxis = x")),
               "resampled from 3 targets to 5 points");
    put_file("x.csv", HEADER "0,+,1,0\n10,+,1,900\n");
    ASSERT_HAS(refusal("positioning", DATA "export = siemens, fanuc\naxis = x"),
               "than a Fanuc table can hold");
    ck_assert_str_eq(shell_ok("ls out/c"), "t.siemens.ini.stale\n");
    ASSERT_HAS(refusal("positioning", DATA "export = fanuc\naxis = c"), "linear axis");
    ASSERT_HAS(refusal("positioning", DATA "export = fanuc"), "needs the axis's name");
}
END_TEST

START_TEST(a_target_without_readings_is_named_and_stops_a_pass)
{
    put_file("x.csv", HEADER THREE_RUNS "20,+,1,\n20,-,1,\n");
    const char *const names[] = {"a", "e_up", "r", "m", "b", "b_mean", "expected_e.siemens"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const TestRecord *test =
            run_ok("positioning",
                   format(DATA "export = siemens\naxis = x\nlimit.%s = max 99 um", names[i]));
        ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
        ASSERT_HAS(words_of(test), "no reading at target 20 mm");
    }
    ck_assert_int_eq(run_ok("positioning", DATA "limit.a = max 9 um")->verdict, VERDICT_FAIL);
    put_file("x.csv", HEADER THREE_RUNS "9,+,4,\n");
    const TestRecord *test = run_ok("positioning", DATA "limit.a = max 99 um");
    ck_assert_int_eq(test->verdict, VERDICT_PASS);
    ASSERT_HAS(words_of(test), "1 row of x.csv lacked a reading and was left out, from line 14");
    put_file("x.csv", HEADER "0,+,1,\n9,+,1,\n");
    ASSERT_HAS(refusal("positioning", DATA), "no target has a reading");
}
END_TEST

/* Five runs at targets with these means going +, and 2 um more going -. Their readings are off by
 * -2, -1, 0, 1 and 2 times `step`, in an order that does not drift unless it is to. */
static const TestRecord *run_scatter(const double *means, size_t count, double step, bool drifts)
{
    static const int orders[][5] = {{1, -2, 0, 2, -1}, {-1, 2, 0, -2, 1}, {-2, -1, 0, 1, 2}};
    Text *file = text_create(arena);
    text_add(file, "target_mm,direction,run,deviation_um\n");
    for (int pass = 0; pass < 10; pass++) {
        for (size_t i = 0; i < count; i++) {
            int off = orders[drifts ? 2 : i % 2][pass / 2];
            text_add(file, "%zu,%c,%d,%g\n", 100 * i, "+-"[pass % 2], pass / 2 + 1,
                     means[i] + 2 * (pass % 2) + step * off);
        }
    }
    put_file("x.csv", file->data);
    return run_ok("positioning", "data = x.csv");
}

/* A difference of two means has an error of `step`, with 8 degrees of freedom for each target. The
 * quantiles are those of the t distribution at 0.02275 over the number of ties. */
START_TEST(the_means_get_more_uncertainty_where_targets_tie)
{
    const TestRecord *test = run_scatter((double[]){0, 10, 20}, 3, 0.1, false);
    ASSERT_NEAR(metric_of(test, "e_up")->uncertainty, 0.2110, 2e-4);
    ASSERT_NEAR(metric_of(test, "e")->uncertainty, 0.2110, 2e-4);
    ASSERT_NEAR(metric_of(test, "m")->uncertainty, 0.2110 / sqrt(2), 2e-4);
    ASSERT_NEAR(metric_of(test, "b")->uncertainty, 0.2615, 2e-4);
    ck_assert(isnan(metric_of(test, "a")->uncertainty) && isnan(metric_of(test, "r")->uncertainty));
    test = run_scatter((double[]){0, 19.9, 20}, 3, 0.1, false);
    ASSERT_NEAR(metric_of(test, "e_down")->uncertainty, 0.2434, 2e-4);
}
END_TEST

START_TEST(a_steady_drift_from_run_to_run_gets_a_caution)
{
    ck_assert_uint_eq(run_scatter((double[]){0, 1, 2, 3}, 4, 0.5, false)->cautions.count, 0);
    ASSERT_HAS(run_scatter((double[]){0, 1, 2, 3}, 4, 0.5, true)->cautions.items[0],
               "drift steadily, by up to 2.00 µm");
}
END_TEST

START_TEST(drift_goes_by_the_runs_numbers_and_does_not_average_out)
{
    run_scatter((double[]){0, 1, 2, 3}, 4, 0.5, true);
    shell_ok(
        "{ head -1 x.csv; for run in 3 1 5 2 4; do grep \"[+-],$run,\" x.csv; done; } > mixed.csv");
    const TestRecord *test = run_ok("positioning", "data = mixed.csv");
    ASSERT_HAS(words_of(test), "drift steadily, by up to 2.00 µm");
    ASSERT_NEAR(metric_of(test, "b_mean")->uncertainty, 0.5 * 2.366, 1e-3);
}
END_TEST

START_TEST(a_gauge_too_coarse_to_scatter_gives_no_uncertainty)
{
    const TestRecord *test = run_scatter((double[]){0, 2, 4}, 3, 0, false);
    ck_assert(isnan(metric_of(test, "b")->uncertainty) && isnan(metric_of(test, "e")->uncertainty));
    ASSERT_HAS(words_of(test), "agree to the last digit");
}
END_TEST

/* By hand: at 100 mm the means are 2 and -1 with s = 1 and 0; at 600 mm, 16 and 14 with s = 2
 * and 1. */
static const char *warm_axis(void)
{
    put_file("x.csv", "target_mm,direction,deviation_um\n100,+,1\n100,+,2\n100,+,3\n100,-,-1\n100,-"
                      ",-1\n100,-,-1\n"
                      "600,+,14\n600,+,16\n600,+,18\n600,-,13\n600,-,14\n600,-,15\n");
    return "data = x.csv\n";
}

START_TEST(the_vdi_parameters_agree_with_a_calculation_by_hand)
{
    const TestRecord *test = run_ok("positioning", warm_axis());
    ASSERT_NEAR(value_of(test, "vdi_ps"), 9, 1e-9);
    ASSERT_NEAR(value_of(test, "vdi_u"), 3, 1e-9);
    ASSERT_NEAR(value_of(test, "vdi_pa"), 14.5, 1e-9);
    ASSERT_NEAR(value_of(test, "vdi_p"), (15 + 5.5) - (0.5 - 3), 1e-9);
}
END_TEST

START_TEST(a_warm_scale_is_referred_to_20_degrees)
{
    const char *warm = "material_temperature = 22 °C\nexpansion = 10 um/m/K\n";
    const TestRecord *test = run_ok("positioning", format("%s%s", warm_axis(), warm));
    ASSERT_NEAR(value_of(test, "m"), 4.5, 1e-9);
    ASSERT_HAS(words_of(test), "takes off 10.00 µm");
    ASSERT_HAS(refusal("positioning", "data = x.csv\nmaterial_temperature = 22 degC"),
               "`expansion`");
    ASSERT_HAS(refusal("positioning", "data = x.csv\nexpansion = 11 um/m/K"),
               "`material_temperature`");
    put_file("c.csv", "target_deg,direction,deviation_arcsec\n0,+,1\n90,+,2\n");
    ASSERT_HAS(refusal("positioning", format("data = c.csv\n%s", warm)), "rotary");
}
END_TEST

START_TEST(what_is_outside_its_limits_gets_advice)
{
    const char *const advice[][2] = {
        {"b", "backlash compensation"}, {"r_up", "does not repeat"}, {"a", "Add `export`"}};
    ASSERT_HAS(words_of(run_ok("positioning",
                               format("%slimit.%s = max 1 um", warm_axis(), advice[_i][0]))),
               advice[_i][1]);
    ASSERT_LACKS(words_of(run_ok("positioning",
                                 format("%slimit.%s = max 99 um", warm_axis(), advice[_i][0]))),
                 advice[_i][1]);
}
END_TEST

TEST_MAIN(TIMES(the_twelve_parameters_match_a_calculation_by_hand, 2),
          ONCE(missing_runs_are_noted_or_refused), TIMES(rtl_runs_of_zeros_are_no_readings, 2),
          ONCE(rtl_files_give_their_runs_a_direction),
          EACH(the_linuxcnc_table_cancels_both_directions, AXES),
          EACH(the_siemens_table_cancels_the_mean, AXES),
          EACH(the_fanuc_table_cancels_the_mean, AXES),
          ONCE(tables_that_do_not_fit_are_resampled_or_refused),
          ONCE(a_target_without_readings_is_named_and_stops_a_pass),
          ONCE(the_means_get_more_uncertainty_where_targets_tie),
          ONCE(a_steady_drift_from_run_to_run_gets_a_caution),
          ONCE(drift_goes_by_the_runs_numbers_and_does_not_average_out),
          ONCE(a_gauge_too_coarse_to_scatter_gives_no_uncertainty),
          ONCE(the_vdi_parameters_agree_with_a_calculation_by_hand),
          ONCE(a_warm_scale_is_referred_to_20_degrees),
          TIMES(what_is_outside_its_limits_gets_advice, 3))
