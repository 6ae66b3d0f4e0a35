/* When the world around the program fails: a clear message, and no half-written file. */
#include "engine/base/path.h"
#include "tests/support/support.h"

#include <unistd.h>

#define RUN "axiscert run thermal.ini"

static void assert_error(Shell run, const char *message, const char *files)
{
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, message);
    ck_assert_str_eq(shell("ls -A out").out, files);
}

static void put_gnuplot(const char *script)
{
    put_file("bin/gnuplot", format("#!/bin/sh\n%s\n", script));
    shell_ok("chmod +x bin/gnuplot");
}

static const char *const GNUPLOTS[][2] = {
    {NULL, "gnuplot was not found; install"},
    {"echo 'no lua here' >&2; exit 1", "gnuplot stopped before the plots were drawn (no lua here)"},
    {"echo 'm 1 1'; kill -KILL $$", "gnuplot stopped"},
    {"exec /bin/sleep 600", "gnuplot did not answer for 0.3 s"},
    {"echo finished", "gnuplot left out figure 1"},
};

START_TEST(without_gnuplot_the_other_outputs_are_still_written)
{
    shell_ok("axiscert init thermal . && " RUN " --format pdf");
    if (GNUPLOTS[_i][0]) {
        put_gnuplot(GNUPLOTS[_i][0]);
    }
    Shell run =
        shell("%s PATH=$PWD/bin:" BUILD_FOLDER " " RUN, _i == 3 ? "AXISCERT_PLOT_TIMEOUT=0.3" : "");
    assert_error(run, GNUPLOTS[_i][1],
                 "thermal.csv\nthermal.json\nthermal.junit.xml\nthermal.pdf.stale\n");
    ASSERT_HAS(run.out, "PASS");
}
END_TEST

START_TEST(a_missing_or_broken_font)
{
    const char *others = "thermal.csv\nthermal.json\nthermal.junit.xml\n";
    shell_ok("axiscert init thermal .");
    assert_error(shell("AXISCERT_FONT_DIR=. " RUN), "install the package fonts-dejavu-core",
                 others);
    assert_error(shell(RUN " --set report.font=none.ttf"), "none.ttf: this font is missing",
                 others);
    assert_error(shell(RUN " --set report.font=warmup.csv"), "not a TrueType file", others);
}
END_TEST

/* A limit on the size of files fails a write just as a full disk does, and needs no privilege. */
START_TEST(a_full_disk)
{
    shell_ok("axiscert init thermal . && axiscert init volumetric .");
    assert_error(shell("ulimit -f 40; " RUN),
                 "thermal.pdf: cannot write the file: File too large; free some space",
                 "thermal.csv\nthermal.json\nthermal.junit.xml\n");
    Shell run = shell("ulimit -f 40; axiscert run volumetric.ini --format csv --set "
                      "'volumetric.max_segment=0.1 mm'");
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, "volumetric.nc: cannot write");
    ck_assert_str_eq(shell_ok("ls -A out/volumetric"), "");
    ASSERT_HAS(shell("axiscert suites > /dev/full").err, "cannot write to standard output");
}
END_TEST

START_TEST(a_folder_that_cannot_be_written)
{
    shell_ok("axiscert init thermal . && touch file");
    assert_error(shell(RUN " --out file/out"), "file: cannot make this folder", "");
    assert_error(shell(RUN " --out /proc"), "choose a folder that you can write to", "");
    shell_ok("mkdir -p out/thermal.json");
    assert_error(shell(RUN " --format json"), "thermal.json: cannot write the file",
                 "thermal.json\n");
    if (geteuid() != 0) {
        assert_error(shell("chmod a-w out; " RUN "; status=$?; chmod u+w out; exit $status"),
                     "Permission denied", "thermal.json\n");
    }
}
END_TEST

/* The signal comes once the output program has begun to fill. */
START_TEST(an_interrupt_in_mid_run)
{
    const int signals[] = {2, 15, 9};
    shell_ok("axiscert init volumetric . && axiscert run volumetric.ini --format json && cp -r out "
             "before");
    Shell run = shell("set -m; axiscert run volumetric.ini --set 'volumetric.max_segment=1 um' "
                      "--set volumetric.gain=0.1 & "
                      "while kill -0 $! && ! find -L /proc/$!/fd -links 0 -size +100k 2>/dev/null "
                      "| grep -q .; do sleep 0.01; done; kill -%d $!; wait $!",
                      signals[_i]);
    ck_assert_int_eq(run.status, 128 + signals[_i]);
    shell_ok("diff -r before out");
}
END_TEST

/* Its pipes would otherwise get their numbers. */
START_TEST(messages_for_closed_streams_do_not_reach_gnuplot)
{
    shell_ok("axiscert init thermal . && printf '[test bad]\\nsuite = thermal\\ndata = none\\n' >> "
             "thermal.ini");
    ck_assert_int_eq(shell(RUN " >&- 2>&-").status, 2);
    shell_ok("test -s out/thermal.pdf");
    ASSERT_HAS(shell(RUN " --only thermal <&- >&-").err, "cannot write to standard output");
}
END_TEST

TEST_MAIN(EACH(without_gnuplot_the_other_outputs_are_still_written, GNUPLOTS),
          ONCE(a_missing_or_broken_font), ONCE(a_full_disk), ONCE(a_folder_that_cannot_be_written),
          TIMES(an_interrupt_in_mid_run, 3), ONCE(messages_for_closed_streams_do_not_reach_gnuplot))
