/* One file for each groove, series or run. */
#include "tests/support/tables.h"

#define GROOVES "b_profiles = traces/b_{b}.txt\nunit.b = deg\nheader = x_mm, z_um\n"

static void put_grooves(void)
{
    shell_ok("mkdir traces && awk -F, 'NR > 2 {print $2, $3 > \"traces/b_\" $1 "
             "\".txt\"}' " PROJECT_FOLDER "/fixtures/simulated/b-traces.csv");
}

START_TEST(a_file_for_each_groove_gives_what_one_table_does)
{
    put_grooves();
    const TestRecord *whole =
        run_ok("tool-setting", "b_profiles = " PROJECT_FOLDER "/fixtures/simulated/b-traces.csv");
    const TestRecord *test = run_ok("tool-setting", GROOVES);
    ASSERT_NEAR(value_of(test, "b_dx"), value_of(whole, "b_dx"), 1e-9);
    ASSERT_NEAR(value_of(test, "b_dz"), value_of(whole, "b_dz"), 1e-9);
    ck_assert_uint_eq(test->inputs.count, count_of_text(shell_ok("ls traces"), "\n"));
}
END_TEST

START_TEST(such_a_report_can_be_checked_from_its_attachments)
{
    put_grooves();
    put_campaign("[test t]\nsuite = tool-setting\n" GROOVES "limit.b_dx = +/- 1 mm\n");
    shell_ok(
        "axiscert check c.ini && axiscert run c.ini && axiscert verify out/c.json && rm -r traces");
    ASSERT_HAS(shell("axiscert check c.ini").err,
               "c.ini:5: traces/b_{b}.txt: no file has such a name");
    ASSERT_HAS(
        shell_ok(
            "rm c.ini; mkdir a && pdfdetach -saveall -o a out/c.pdf && axiscert verify a/c.json"),
        "all agrees");
}
END_TEST

START_TEST(folders_and_several_columns_may_come_from_the_name)
{
    put_file("[1]/1/x_fwd.csv", "target_mm,deviation_um,temp\n0,1,20\n9,5,20\n");
    put_file("[1]/1/x_rev.CSV", "Title\ntarget_mm,deviation_mm,temp\n0,0,20\n9,0.002,20\n");
    const TestRecord *test = run_ok("positioning", "data = [1]/{run}/{axis}_{direction}.csv");
    ASSERT_NEAR(value_of(test, "b_mean"), 2, 1e-9);
    ASSERT_HAS(words_of(test), "in x_rev.CSV, 1 line above the table");
    ck_assert_uint_eq(count_of_text(words_of(test), "'temp'"), 1);
}
END_TEST

START_TEST(a_file_for_each_target)
{
    put_file("x0.csv", "dir,deviation_um\n+,1\n-,0\n");
    put_file("x50.csv", "dir,deviation_um\n+,5\n-,2\n");
    ASSERT_NEAR(value_of(run_ok("positioning", "data = x{target}.csv\nunit.target = mm"), "b_mean"),
                2, 1e-9);
}
END_TEST

START_TEST(a_file_that_really_has_braces_is_itself)
{
    put_file("p{part}.csv", "feature,nominal_mm,measured_mm\na,1,1.001\n");
    put_file("p2.csv", "feature,nominal_mm,measured_mm\na,1,1.009\n");
    ASSERT_NEAR(value_of(run_ok("dimensions", "data = p{part}.csv"), "error.a"), 1, 1e-9);
}
END_TEST

#define DEPTHS "b_grooves = g{b}.csv\nunit.b = deg"

/* A second file beside g0.csv, its text, the keys, and the message. */
static const char *const REFUSED[][4] = {
    {"g5 copy.csv", "depth_um\n1\n", DEPTHS, "g5 copy.csv: '5 copy' in its name stands for {b}"},
    {"g00.csv", "depth_um\n1\n", DEPTHS, "gives the same values as"},
    {"g5.csv", "b,depth_um\n6,1\n", DEPTHS, "g5.csv:2: the b here is not the '5'"},
    {"g5.csv", "depth_um\n\nx\n", DEPTHS, "g5.csv:3: 'x'"},
    {"g5.csv", "depth_um\n\n-1\n", DEPTHS, "g5.csv:3: the depth at B = 5"},
    {"g5.csv", "depth_um\n1\n", "b_grooves = g{b}.csv", "`unit.b = deg`"},
    {"g5.csv", "depth_um\n1\n", "b_grooves = g{angle}.csv", "c.ini:5: {angle}"},
};

START_TEST(doubtful_sets_are_refused)
{
    put_file("g0.csv", "depth_um\n1\n");
    put_file(REFUSED[_i][0], REFUSED[_i][1]);
    ASSERT_HAS(refusal("tool-setting", REFUSED[_i][2]), REFUSED[_i][3]);
}
END_TEST

START_TEST(the_files_must_have_the_same_columns)
{
    put_file("p1.csv", "feature,nominal_mm,measured_mm\na,1,1\n");
    put_file("p2.csv", "feature,nominal_mm,measured_mm,before_mm\na,1,1,1\n");
    ASSERT_HAS(refusal("dimensions", "data = p{part}.csv"), "p2.csv: it differs from p1.csv");
}
END_TEST

TEST_MAIN(ONCE(a_file_for_each_groove_gives_what_one_table_does),
          ONCE(such_a_report_can_be_checked_from_its_attachments),
          ONCE(folders_and_several_columns_may_come_from_the_name), ONCE(a_file_for_each_target),
          ONCE(a_file_that_really_has_braces_is_itself), EACH(doubtful_sets_are_refused, REFUSED),
          ONCE(the_files_must_have_the_same_columns))
