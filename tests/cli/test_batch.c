#include "tests/support/support.h"

START_TEST(parallel_runs_give_the_bytes_of_a_serial_one)
{
    shell_ok("axiscert init positioning . && for i in 1 2 3 4 5; do cp positioning.ini m$i.ini; "
             "done && echo 'limit.e = max 1 um' >> m2.ini && echo oops >> m3.ini");
    Shell serial = shell("mkdir a b && cd a && axiscert run ../m?.ini");
    Shell parallel = shell("cd b && axiscert run ../m?.ini --jobs 3");
    ck_assert(serial.status == 2 && parallel.status == 2);
    ck_assert(strcmp(parallel.out, serial.out) == 0 && strcmp(parallel.err, serial.err) == 0);
    ASSERT_HAS(serial.out, "  FAIL         ../m2.ini\n  ERROR        ../m3.ini\n");
    ASSERT_HAS(serial.out, "5 campaigns: 3 pass, 1 fail, 0 inconclusive, 1 in error");
    shell_ok("diff -r a b && test -s b/out/m5.pdf");
    ck_assert_int_eq(shell("axiscert run m1.ini m2.ini --jobs 2 --format csv").status, 1);
}
END_TEST

START_TEST(no_campaign_overwrites_the_files_of_another)
{
    shell_ok("axiscert init thermal a && axiscert init thermal b && cp a/thermal.ini a/warmup.ini "
             "&& sed -i 's|warmup.csv|../b/warmup.csv|' a/warmup.ini");
    ASSERT_HAS(shell("axiscert run a/thermal.ini b/thermal.ini --format csv").err,
               "b/thermal.ini: an earlier campaign has the same name");
    ASSERT_HAS(shell("axiscert run a/warmup.ini a/thermal.ini --out a --format csv").err,
               "a/warmup.csv: this output would overwrite an input");
}
END_TEST

/* `script` gives the program a terminal. */
START_TEST(a_terminal_gets_colour_unless_it_is_refused)
{
    shell_ok("axiscert init thermal .");
    ASSERT_HAS(shell_ok("NO_COLOR= script -qec 'axiscert run thermal.ini --format csv' /dev/null"),
               "\033[32mPASS");
    ASSERT_LACKS(
        shell_ok("NO_COLOR=1 script -qec 'axiscert run thermal.ini --format csv' /dev/null"),
        "\033[32m");
}
END_TEST

/* The work goes on until the line has been seen, so that no speed is assumed. */
START_TEST(long_work_shows_progress_on_a_terminal)
{
    put_campaign("[test slow]\nsuite = regression\nmethod = diagonal\ntrials = 100000\n");
    shell("script -qfc 'echo $$ > pid; exec axiscert run c.ini' log & until grep -qs 'Evaluating "
          "slow (' log || ! kill -0 $!; do sleep 0.1; done; kill $(cat pid); wait");
    ASSERT_HAS(get_file("log"), "\rEvaluating slow (");
}
END_TEST

/* A worker keeps its gnuplot, also after a report that failed half-way. */
START_TEST(no_report_shows_what_its_worker_drew_before)
{
    shell_ok(
        "for s in cubic circular thermal flatness; do axiscert init $s . && axiscert run $s.ini "
        "--out alone || exit; done; sed 's/^\\[machine\\]/[report]\\nfont = warmup.csv\\n&/' "
        "cubic.ini > bad.ini");
    Shell run = shell("axiscert run cubic.ini circular.ini bad.ini thermal.ini flatness.ini");
    ASSERT_HAS(run.out, "4 pass, 0 fail, 0 inconclusive, 1 in error");
    ASSERT_HAS(run.err, "this font is missing");
    shell_ok("rm out/bad.* && diff -r alone out");
}
END_TEST

/* The first gnuplot kills the worker that started it. */
START_TEST(a_campaign_that_brings_its_worker_down_stops_no_other)
{
    shell_ok("axiscert init thermal . && cp thermal.ini a.ini && cp thermal.ini b.ini");
    put_file("bin/gnuplot", format("#!/bin/sh\nmkdir once && kill -KILL $PPID\nexec %s \"$@\"\n",
                                   text_trim((char *)shell_ok("command -v gnuplot"))));
    Shell run = shell("chmod +x bin/gnuplot && PATH=$PWD/bin:$PATH axiscert run a.ini b.ini");
    ASSERT_HAS(run.err, "a.ini: the run was ended by a signal (Killed)");
    ASSERT_HAS(run.out, "  ERROR        a.ini\n  PASS         b.ini\n");
    shell_ok("test -s out/b.pdf && ! test -e out/a.pdf");
}
END_TEST

START_TEST(a_gnuplot_that_ends_between_reports_is_started_again)
{
    shell_ok("axiscert init thermal . && cp thermal.ini a.ini && cp thermal.ini b.ini");
    put_file("bin/gnuplot", format("#!/bin/sh\nsed -u '/^print/q' | %s \"$@\"\n",
                                   text_trim((char *)shell_ok("command -v gnuplot"))));
    shell_ok("chmod +x bin/gnuplot && PATH=$PWD/bin:$PATH axiscert run a.ini b.ini && test -s "
             "out/b.pdf");
}
END_TEST

TEST_MAIN(ONCE(parallel_runs_give_the_bytes_of_a_serial_one),
          ONCE(no_campaign_overwrites_the_files_of_another),
          ONCE(a_terminal_gets_colour_unless_it_is_refused),
          ONCE(long_work_shows_progress_on_a_terminal),
          ONCE(no_report_shows_what_its_worker_drew_before),
          ONCE(a_campaign_that_brings_its_worker_down_stops_no_other),
          ONCE(a_gnuplot_that_ends_between_reports_is_started_again))
