#include "tests/support/containers.h"

/* The section, with `edits` (a sed script) for what it leaves open, as a campaign that is then run.
 */
static const char *run_proposal(const char *arguments, const char *edits)
{
    shell_ok("{ printf '[machine]\\nid = M\\n'; axiscert inspect %s | sed -n '/^\\[test/,$p' | sed "
             "'%s'; } > c.ini",
             arguments, edits);
    Shell run = shell("axiscert run c.ini --format csv");
    ck_assert_msg(run.status == 3, "%s%s", get_file("c.ini"), run.err);
    return get_file("out/c.csv");
}

START_TEST(it_shows_how_a_file_is_read_and_its_section_runs)
{
    put_file("x axis.csv", "Laser\nPosition [mm];1\u2191 "
                           "(\u00B5m);1\u2193;Air\n0;1,5;0;20\n50;4;3;20\nMean;2,75;1,5;20\n");
    const char *out = shell_ok("axiscert inspect 'x axis.csv'");
    const char *const parts[] = {"Encoding: UTF-8",
                                 "Separator: semicolons",
                                 "deviation  \u00B5m",
                                 "The first 4 of 4 rows",
                                 "3     0       +          1    1.5",
                                 "'Laser'",
                                 "('Mean')",
                                 "'Air' was not used",
                                 "Suites that fit: positioning",
                                 "[test x-axis]"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        ASSERT_HAS(out, parts[i]);
    }
    ASSERT_HAS(run_proposal("'x axis.csv'", ""), "e_up,2.5,um");
}
END_TEST

/* A file, further arguments, a line that must be left open, how to fill it in, and a result. */
static const char *const OPEN[][5] = {
    {"feature,nominal_mm,Gauge,Operator\na,1,3,B\n", "", ";column.measured = Gauge\n",
     "s/^;column/column/; s/^;unit.measured =/unit.measured = 0.5 mm/", "error.a,500,um"},
    {"id,nominal_mm,actual_mm,uppertol_mm,lowertol_mm,gauge\na,1,1.5,,,G\n", "",
     ";column.feature =\n", "s/^;column.feature =/column.feature = id/", "error.a,500,um"},
    {"a 1 1.5\n", "--suite dimensions", ";header = feature, nominal_mm, measured_mm\n",
     "s/^;header/header/", "error.a,500,um"},
    {"feature\tnominal_um\tmeasured_um\na\t1,000\t1,500\n", "", ";decimal =\n",
     "s/^;decimal =/decimal = point/", "error.a,500,um"},
    {"K0100 1\nK2002/1 a\nK2101/1 1\n1.5\n", "", ";unit.measured =\n",
     "s/^;unit.measured =/unit.measured = mm/", "error.a,500,um"},
    {"axis,target_mm,direction,error_um\nX,0,+,0\nX,9,+,2\nY,0,+,0\n", "", "`where.axis = X`",
     "$a where.axis = X", "e_up,2,um"},
};

START_TEST(what_only_the_user_knows_is_left_open)
{
    put_file("d", OPEN[_i][0]);
    ASSERT_HAS(shell_ok("axiscert inspect d %s", OPEN[_i][1]), OPEN[_i][2]);
    ASSERT_HAS(run_proposal(format("d %s", OPEN[_i][1]), OPEN[_i][3]), OPEN[_i][4]);
}
END_TEST

START_TEST(a_workbook_shows_its_sheets)
{
    put_workbook("w.xlsx", "",
                 (const char *[]){sheet_of_csv("feature,nominal_mm,measured_mm\na,1,1"),
                                  sheet_of_csv("feature,nominal_mm,measured_mm\na,1,1.5")},
                 2);
    ASSERT_HAS(shell_ok("axiscert inspect w.xlsx"), "Sheets: S1, S2");
    ASSERT_HAS(shell_ok("axiscert inspect w.xlsx"), ";sheet =\n");
    ASSERT_HAS(run_proposal("w.xlsx --sheet S2", ""), "error.a,500,um");
}
END_TEST

START_TEST(a_files_text_reaches_neither_the_terminal_nor_the_section_raw)
{
    put_file("d", "time_min,\"\x1B[2J\nlimit.x = 1\"\n0,1\n");
    const char *out = shell_ok("axiscert inspect d");
    ASSERT_LACKS(out, "\x1B");
    ASSERT_LACKS(out, "\nlimit.x");
}
END_TEST

static const char *const REFUSED[][3] = {
    {"", "d", "holds no table"},
    {"time_min,length_um\n0,1\n5,x\n", "d", "d:3: 'x'"},
    {"X1. Y2. Z3.\n", "d --suite thermal", "needs a column 'time'"},
    {"", "absent", "cannot open"},
    {"", "d --suite regression", "reads no measurement file"},
    {"", "d --suite termal", "did you mean 'thermal'"},
    {"", "", "name one measurement file"},
};

START_TEST(what_cannot_be_read_gives_status_2)
{
    put_file("d", REFUSED[_i][0]);
    Shell run = shell("axiscert inspect %s", REFUSED[_i][1]);
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, REFUSED[_i][2]);
}
END_TEST

static const char *const PUBLIC[][2] = {
    {"cmm/cover.qif", ";unit.measured ="},
    {"cmm/sample.dfq", "Suites that fit: dimensions"},
    {"logs/frame-warm-up.csv", "mcu_pos_z or"},
    {"flatness/linuxcnc-probe-grid.txt", ";unit.y ="},
    {"flatness/moody-1955.csv", "Suites that fit: flatness (as lines)"},
    {"surfaces/dektak-1.csv", "NAME_{b}.csv"},
    {"surfaces/gwyddion.txt", "The first 5 of 12 rows"},
    {"surfaces/hfm-1.hfm", ";column.z = Y [mm]"},
    {"surfaces/sample-land.x3p", "25292 rows lacked a reading"},
    {"surfaces/sdf-1.sdf", "suite = cubic"},
    {"surfaces/st-csv-1.csv", "'X_(microns)' in \u00B5m"},
    {"surfaces/st-csv-2.csv", ";column.z = y in \u00B5m"},
};

START_TEST(each_public_file_shows_its_columns_or_its_needs)
{
    const char *folder = reference_data("data");
    if (folder) {
        ASSERT_HAS(shell_ok("axiscert inspect %s/%s", folder, PUBLIC[_i][0]), PUBLIC[_i][1]);
    }
}
END_TEST

static const char *const EXAMPLES[][2] = {{"checklist", "checklist.csv"},
                                          {"straightness", "square-xy.csv"},
                                          {"circular", "ballbar-xy.csv"},
                                          {"rotary", "sphere.csv"},
                                          {"flatness", "table.csv"}};

/* Points in x, y and z could be of several suites. */
START_TEST(an_example_is_recognised_as_of_its_suite)
{
    const char *out =
        shell_ok("axiscert init %s . > log && axiscert inspect %s | grep '^Suites that fit'",
                 EXAMPLES[_i][0], EXAMPLES[_i][1]);
    ASSERT_HAS(out, format("%s %s ", _i < 4 ? "fit:" : ",", EXAMPLES[_i][0]));
    ck_assert(_i < 4 || !strstr(out, "rotary"));
}
END_TEST

TEST_MAIN(ONCE(it_shows_how_a_file_is_read_and_its_section_runs),
          EACH(what_only_the_user_knows_is_left_open, OPEN), ONCE(a_workbook_shows_its_sheets),
          ONCE(a_files_text_reaches_neither_the_terminal_nor_the_section_raw),
          EACH(what_cannot_be_read_gives_status_2, REFUSED),
          EACH(each_public_file_shows_its_columns_or_its_needs, PUBLIC),
          EACH(an_example_is_recognised_as_of_its_suite, EXAMPLES))
