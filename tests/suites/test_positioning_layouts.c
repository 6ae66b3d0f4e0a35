/* One set of readings, laid out as people lay them out. Three targets and two runs:
 *
 *     target    0        100      200
 *     going +   1, 3     5, 7     9, 13      means 2, 6, 11
 *     going -   0, 2     2, 4     8, 10      means 1, 3, 9
 */
#include "tests/support/containers.h"
#include "tests/support/tables.h"

#define WIDE_ROWS "0,1,0,3,2\n100,5,2,7,4\n200,9,8,13,10\n"
#define BY_DIRECTION "0,1,3,0,2\n100,5,7,2,4\n200,9,13,8,10\n"
#define RUN_ROWS "Run 1,1,0,5,2,9,8\nRun 2,3,2,7,4,13,10\n"
#define LONG_ROWS(before)                                                                          \
    before "0,+,1,1\n" before "100,+,1,5\n" before "200,+,1,9\n" before "200,-,1,8\n" before       \
           "100,-,1,2\n" before "0,-,1,0\n" before "0,+,2,3\n" before "100,+,2,7\n" before         \
           "200,+,2,13\n" before "200,-,2,10\n" before "100,-,2,4\n" before "0,-,2,2\n"
#define LONG_HEADER "target_mm,direction,run,deviation_um\n"
#define OUT_AND_BACK                                                                               \
    "0,1\n100,5\n200,9\n200,8\n100,2\n0,0\n0,3\n100,7\n200,13\n200,10\n100,4\n0,2\n"

/* A file, its keys, and words that the notes must hold. */
static const char *const LAYOUTS[][3] = {
    {LONG_HEADER LONG_ROWS(""), "", ""},
    {LONG_HEADER LONG_ROWS("") "0,+,Mean,2\n0,+,s,1.4\n0,+,2s,2.8\nMax,,,13\n", "",
     "'Mean', 's', '2s', 'Max'"},
    {"axis," LONG_HEADER LONG_ROWS("X,") "Y,0,+,3,40\n", "axis = x", "only the rows of axis X"},
    {"axis," LONG_HEADER "Y-axis,0,+,3,40\n" LONG_ROWS("X-axis,"), "where.axis = x-axis",
     "1 left out"},
    {"valid," LONG_HEADER LONG_ROWS("1,") "0,0,+,3,40\n", "", "1 row of d lacked a reading"},
    {"Position error of X\nPosition (mm),Error (um)\n" OUT_AND_BACK, "", "order of the targets"},
    {OUT_AND_BACK, "header = target_mm, deviation_um", ""},
    {"target_mm,direction,deviation_um\n0,CW,1\n0,F,3\n100,FWD,5\n100,↑,7\n200,cw,9\n200,f,13\n"
     "0,CCW,0\n0,R,2\n100,BWD,2\n100,↓,4\n200,r,8\n200,bwd,10\n",
     "", ""},
    {"target_mm,run,actual_mm\n0,1,0.001\n100,1,100.005\n200,1,200.009\n200,1,200.008\n100,1,100."
     "002\n0,1,0\n"
     "200,2,200.010\n100,2,100.004\n0,2,0.002\n0,2,0.003\n100,2,100.007\n200,2,200.013\n",
     "", ""},
    {"Target (mm),Run 1 + (um),Run 1 - (um),Run 2 + (um),Run 2 - (um)\n" WIDE_ROWS, "", ""},
    {"Target,1↑,1↓,2↑,2↓\n" WIDE_ROWS, "unit.target = mm\nunit.deviation = um", ""},
    {"Target,F1,R1,F2,R2\nmm,µm,µm,µm,µm\n" WIDE_ROWS, "", ""},
    {"Target (mm),1+ (um),1- (um),2+ (um),2- (um)\nmm,um,um,um,um\n" WIDE_ROWS, "", ""},
    {"target_mm,1st Out,1st Return,2nd Out,2nd Return\n" WIDE_ROWS, "unit.deviation = um", ""},
    {"target_mm,direction,R1,R2\n0,+,1,3\n0,-,0,2\n100,+,5,7\n100,-,2,4\n200,+,9,13\n200,-,8,10\n",
     "unit.deviation = um", ""},
    {"target_mm,F1,R1,F2,R2,F3,R3\n0,1,0,3,2,0,0\n100,5,2,7,4,0,0\n200,9,8,13,10,0,0\n",
     "unit.deviation = um", "Run 3 has only zeros"},
    {"actual_mm,target_mm,direction,run,error_um\n" LONG_ROWS("0.00,") "0,0,+,X-bar,2\n", "",
     "'actual_mm' was not used"},
    {"target_mm,0,0,100,100,200,200\ndirection,+,-,+,-,+,-\nRun A,1,0,5,2,9,8\nRun "
     "B,3,2,7,4,13,10\n2si,1,1,1,1,1,1\nxi - 2,1,1,1,1,1,1\n",
     "unit.deviation = um", "2 rows besides"},
    {"target_mm,R1+,R1-,R2+,R2-\n" WIDE_ROWS, "unit.deviation = um", ""},
    {"target_mm,Run+1,Run-1,Run+2,Run-2\n" WIDE_ROWS, "unit.deviation = um", ""},
    {"target_mm,fwd_1_um,rev_1_um,fwd_2_um,rev_2_um\n" WIDE_ROWS "Mean,5,3.3,7.7,5.3\n", "",
     "'Mean'"},
    {"Soll (mm),Run 1 (+) [0.001 mm],Run 1 (-),Run 2 (+),Run 2 (-)\n" WIDE_ROWS,
     "column.target = Soll", "0.001 mm"},
    {WIDE_ROWS, "header = target_mm, 1+, 1-, 2+, 2-\nunit.deviation = um", ""},
    {"Target (mm),Forward 1,Forward 2,Reverse 1,Reverse 2,Mean Forward,Deviation\n"
     "0,1,3,0,2,2,9\n100,5,7,2,4,6,9\n200,9,13,8,10,11,9\n",
     "unit.deviation = um", "'Mean Forward'"},
    {"Target (mm),Run 1,,Run 2,\n,+,-,+,-\n,um,um,um,um\n" WIDE_ROWS, "", ""},
    {"Target (mm),Deviation (um),,,\n,1+,1-,2+,2-\n" WIDE_ROWS, "", ""},
    {",Forward (um),,Reverse (um),\nTarget (mm),1,2,1,2\n" BY_DIRECTION, "", ""},
    {",Run 1,,Run 2,,Mean,\nTarget "
     "(mm),↑,↓,↑,↓,↑,↓\n0,1,0,3,2,2,1\n100,5,2,7,4,6,3\n200,9,8,13,10,11,9\n",
     "unit.deviation = um", "'Mean ↑'"},
    {"target_mm,Forward_um,Reverse_um\n0,1,0\n100,5,2\n200,9,8\n0,3,2\n100,7,4\n200,13,10\n", "",
     ""},
    {"target_mm,direction,Run 1 (um),Run 2 "
     "(um)\n0,+,1,3\n0,-,0,2\n100,+,5,7\n100,-,2,4\n200,+,9,13\n200,-,8,10\n",
     "", ""},
    {"target_mm,Run 1 (um),Run 2 (um)\n0,1,3\n100,5,7\n200,9,13\n200,8,10\n100,2,4\n0,0,2\n", "",
     ""},
    {"target_mm,1+,1-,2+,2-\n0,0.001,0,0.003,0.002\n100,100.005,100.002,100.007,100.004\n200,200."
     "009,200.008,200.013,200.01\n",
     "unit.actual = mm", ""},
    {"Target (mm),0,0,100,100,200,200\nDirection,↑,↓,↑,↓,↑,↓\n" RUN_ROWS, "unit.deviation = um",
     ""},
    {"Direction,+,-,+,-,+,-\nTarget (mm),0,0,100,100,200,200\nDeviations (um),,,,,,\n" RUN_ROWS, "",
     ""},
    {"i,,1,,2,,3,\nTarget position Pi (mm),,0,,100,,200,\nApproach direction,,↓,↑,↓,↑,↓,↑\n"
     "Positional deviations (µm),j = 1,0,1,2,5,8,9\n,2,2,3,4,7,10,13\n"
     "Mean unidirectional positional "
     "deviation,,1,2,3,6,9,11\n2s,,2.8,2.8,2.8,2.8,2.8,5.7\nReversal Bi,,1,,3,,2,\n",
     "", "3 rows besides the runs"},
    {"Target (mm),0,100,200,Max\nRun 1 + (um),1,5,9,9\nRun 1 - (um),0,2,8,8\nRun 2 + "
     "(um),3,7,13,13\nRun 2 - (um),2,4,10,10\n",
     "", "'Max', was not read"},
};

static void assert_the_parameters(const TestRecord *test)
{
    ASSERT_NEAR(value_of(test, "e_up"), 9, 1e-6);
    ASSERT_NEAR(value_of(test, "e_down"), 8, 1e-6);
    ASSERT_NEAR(value_of(test, "b_mean"), 2, 1e-6);
    ASSERT_NEAR(value_of(test, "a"), 10 + 6 * sqrt(2), 1e-6);
    ASSERT_NEAR(value_of(test, "r_up"), 8 * sqrt(2), 1e-6);
    ASSERT_LACKS(words_of(test), "unequal");
}

START_TEST(every_layout_gives_the_same_parameters)
{
    const TestRecord *test = run_on("positioning", LAYOUTS[_i][0], LAYOUTS[_i][1]);
    assert_the_parameters(test);
    ASSERT_HAS(words_of(test), LAYOUTS[_i][2]);
    put_workbook("d", "", (const char *[]){sheet_of_csv(LAYOUTS[_i][0])}, 1);
    assert_the_parameters(run_ok("positioning", format("data = d\n%s", LAYOUTS[_i][1])));
    assert_the_parameters(
        run_on("positioning", text_replace(arena, LAYOUTS[_i][0], ",", "\t"), LAYOUTS[_i][1]));
}
END_TEST

START_TEST(a_wide_sheet_may_be_lined_up_with_blanks)
{
    assert_the_parameters(run_on("positioning",
                                 "Target (mm)  Run 1 +  Run 1 -  Run 2 +  Run 2 -\n"
                                 "          0        1        0        3        2\n"
                                 "        100        5        2        7        4\n"
                                 "        200        9        8       13       10\n",
                                 "unit.deviation = um"));
}
END_TEST

/* Random readings in random shapes, against the same readings in plain rows. */
START_TEST(reshaping_changes_no_result)
{
    Random random = random_seeded((uint64_t)_i + 1);
    int targets = (int)random_uniform(&random, 2, 12);
    int runs = (int)random_uniform(&random, 2, 7);
    Text *plain = text_create(arena);
    Text *wide = text_create(arena);
    Text *across[2 + 7];
    for (int k = 0; k < (int)COUNT_OF(across); k++) {
        across[k] = text_create(arena);
        text_add(across[k], "%s",
                 k == 0   ? "target_mm"
                 : k == 1 ? "direction"
                          : format("Run %d", k - 1));
    }
    text_add(plain, LONG_HEADER);
    text_add(wide, "target_mm");
    for (int k = 0; k < 2 * runs; k++) {
        text_add(wide, ",%s %d", k < runs ? "Forward" : "Reverse", k % runs + 1);
    }
    for (int i = 0; i < targets; i++) {
        text_add(wide, "\n%d", 50 * i - 100);
        for (int k = 0; k < 2 * runs; k++) {
            const char *value = format("%.3f", random_normal(&random, 3));
            text_add(plain, "%d,%c,%d,%s\n", 50 * i - 100, "+-"[k / runs], k % runs + 1, value);
            text_add(wide, ",%s", value);
            text_add(across[2 + k % runs], ",%s", value);
        }
        text_add(across[0], ",%d,", 50 * i - 100);
        text_add(across[1], ",+,-");
    }
    for (int k = 1; k < 2 + runs; k++) {
        text_add(across[0], "\n%s", across[k]->data);
    }
    const TestRecord *expected = run_on("positioning", plain->data, "");
    const Text *const shapes[] = {wide, across[0]};
    for (size_t s = 0; s < COUNT_OF(shapes); s++) {
        const TestRecord *test = run_on("positioning", shapes[s]->data, "unit.deviation = um");
        for (size_t m = 0; m < expected->metrics.count; m++) {
            ASSERT_NEAR(test->metrics.items[m]->value, expected->metrics.items[m]->value, 1e-9);
        }
    }
}
END_TEST

#define POSITIONS                                                                                  \
    "0,+,1,0.001\n100,+,1,100.005\n200,+,1,200.009\n200,-,1,200.008\n100,-,1,100.002\n0,-,1,0\n"

static const char *const REFUSED[][3] = {
    {"target_mm,direction,run,deviation_mm\n" POSITIONS, "", "name it with `column.actual`"},
    {LONG_HEADER POSITIONS, "", "they are actual positions"},
    {"target_deg,direction,deviation_deg\n0,+,0\n120,+,120.01\n240,+,240.02\n", "",
     "they are actual positions"},
    {"target_mm,1+,1-\n0,0,0\n100,100.01,100\n", "unit.deviation = mm", "`unit.actual`"},
    {"target_mm,direction,run,actual_um\n" LONG_ROWS(""), "", "`column.deviation`"},
    {"target_mm,direction,run,deviation_in\n" LONG_ROWS(""), "", "check their unit"},
    {"target_mm,direction,actual_mm\n-500,+,0\n-400,+,100.01\n", "export = linuxcnc\naxis = x",
     "move the whole axis"},
    {"axis," LONG_HEADER LONG_ROWS("X,") "Y,0,+,3,4\n", "",
     "d:14: the column axis holds 'X' and 'Y'"},
    {"axis," LONG_HEADER LONG_ROWS("X1,") "X2,0,+,3,4\n", "axis = x", "`where.axis = X1`"},
    {"axis," LONG_HEADER LONG_ROWS("Y,"), "axis = x", "the file is of axis Y"},
    {"target_mm,deviation_um\n0,1\n100,5\n200,9\n100,2\n0,0\n", "", "do not go out and back"},
    {"target_mm,deviation_um\n0,1\n100,5\n0,3\n100,7\n", "", "do not go out and back"},
    {"target_mm,direction,Lauf,deviation_um\n" LONG_ROWS("") "0,+,Mean,2\n", "",
     "`column.run = its heading`"},
    {LONG_HEADER "0,+,1,1\n,+,2,3\n100,+,1,5\n,+,2,7\n", "", "have no target"},
    {"target_mm,Run 1 +,Run 1 -,Run 2,Run 2 -\n" WIDE_ROWS, "",
     "column 4, 'Run 2', has no direction"},
    {"target_mm,R1,R2,R3,R4\n" WIDE_ROWS, "unit.deviation = um", "do not go out and back"},
    {"target_mm,0,9\nFirst,1,2\n", "", "no row below these targets is labelled as a run"},
    {"target_mm,Fwd,Rev,Fwd,Rev\n" WIDE_ROWS, "", "names the same run"},
    {"target_mm,1+ (um),1- (mm),2+,2-\n" WIDE_ROWS, "", "another unit"},
    {"target_mm,1+,1-,Run 2 + corrected,2-\n" WIDE_ROWS, "", "may or may not be a run"},
    {"target_mm,1+,1-,2+,2-\n" WIDE_ROWS, "", "add `unit.deviation = ...`"},
    {"target_mm,1+,1-,2+,2-\n0,1,0,x,2\n", "unit.deviation = um", "d:2: 'x' in column 4"},
    {"target_mm,1+,1-,2+,2-\n0,1,5,0,3,2\n", "unit.deviation = um", "the row has 6 cells"},
    {"target_mm,0,0,9,9,20,20\ndirection,+,-,+,-,+,-\n" RUN_ROWS "Again,1,1,1,1,1,1\n",
     "unit.deviation = um", "d:5: 'Again' may or may not be a run"},
    {"target_mm,0,9\nRun 1 + (um),1,2\nRun 2 + (mm),1,2\n", "", "another unit"},
};

START_TEST(doubtful_sheets_are_refused)
{
    ASSERT_HAS(refusal_of("positioning", REFUSED[_i][0], REFUSED[_i][1]), REFUSED[_i][2]);
}
END_TEST

START_TEST(a_rotary_position_wraps_at_a_full_turn)
{
    const TestRecord *test =
        run_on("positioning",
               "target_deg,direction,actual_deg\n0,+,359.999\n120,+,120.001\n240,+,-120\n", "");
    ASSERT_NEAR(value_of(test, "e_up"), 7.2, 1e-6);
}
END_TEST

START_TEST(a_coarse_gauge_may_read_zeros_throughout_a_run)
{
    const TestRecord *test =
        run_on("positioning", "target_mm,F1 (um),F2\n0,0,0\n100,0,0\n200,2,0\n", "");
    ASSERT_NEAR(value_of(test, "e_up"), 1, 1e-9);
}
END_TEST

START_TEST(seconds_are_of_arc_on_a_rotary_axis)
{
    ASSERT_NEAR(
        value_of(run_on("positioning", "target_deg,direction,Error (sec)\n0,+,1\n90,+,4\n", ""),
                 "e_up"),
        3, 1e-9);
}
END_TEST

START_TEST(odd_but_possible_readings_get_a_caution)
{
    static const char *const files[][2] = {
        {"target_mm,direction,deviation_um\n0,F,1\n-100,F,5\n-100,R,2\n0,R,0\n", "falling order"},
        {"target_mm,direction,deviation_um\n0,+,0\n100,+,0\n200,+,0\n", "exactly 0"},
        {"target_mm,direction,deviation_mm\n0,+,0\n100,+,2\n", "span 2 mm"},
        {LONG_HEADER LONG_ROWS("") "0,+,Schnitt,2\n", "'Schnitt' were counted as a run"},
        {"target_mm,F1 (um),R1,Foward 2,R2\n" WIDE_ROWS, "'Foward 2' is numbered like a run"}};
    ASSERT_HAS(text_join(arena, run_on("positioning", files[_i][0], "")->cautions, "\n"),
               files[_i][1]);
}
END_TEST

TEST_MAIN(EACH(every_layout_gives_the_same_parameters, LAYOUTS),
          ONCE(a_wide_sheet_may_be_lined_up_with_blanks), TIMES(reshaping_changes_no_result, 10),
          EACH(doubtful_sheets_are_refused, REFUSED), ONCE(a_rotary_position_wraps_at_a_full_turn),
          ONCE(a_coarse_gauge_may_read_zeros_throughout_a_run),
          ONCE(seconds_are_of_arc_on_a_rotary_axis),
          TIMES(odd_but_possible_readings_get_a_caution, 5))
