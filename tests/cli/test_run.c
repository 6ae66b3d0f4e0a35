#include "engine/base/path.h"
#include "suites/suites.h"
#include "tests/support/support.h"

#define PART "[test p]\nsuite = dimensions\ndata = part.csv\n"

static void put_part(const char *more)
{
    put_file("part.csv", "feature,nominal_um,measured_um\na,0,3\n");
    put_campaign(format(PART "%s", more));
}

static const struct {
    const char *keys;
    int status;
} OUTCOMES[] = {
    {"limit.error.a = max 3 um\n", 0},
    {"limit.error.a = max 2 um\n", 1},
    {"limit.error.a = max 2 um\n[test q]\nsuite = thermal\ndata = none.csv\n", 2},
    {"", 3},
    {"limit.error.a = max 3 um\nuncertainty.error.a = 1 um\n[campaign]\ndecision_rule = guarded\n",
     3},
};

START_TEST(every_verdict_has_its_status_and_all_four_reports)
{
    put_part(OUTCOMES[_i].keys);
    Shell run = shell("axiscert run c.ini");
    ck_assert_int_eq(run.status, OUTCOMES[_i].status);
    ASSERT_LACKS(run.out, "\033");
    ck_assert_str_eq(shell_ok("ls -A out"), "c.csv\nc.json\nc.junit.xml\nc.pdf\n");
}
END_TEST

static const char *const MISUSED[][2] = {
    {"", "Usage"},
    {"rum c.ini", "did you mean 'run'?"},
    {"run", "name a campaign"},
    {"run c.ini --bogus", "no option --bogus"},
    {"run c.ini --out", "needs a value"},
    {"run c.ini --format doc", "'doc' is not one"},
    {"run c.ini --only q", "no test here"},
    {"run c.ini --set p", "SECTION.KEY=VALUE"},
    {"run c.ini --set x.y=1", "no section or test 'x'"},
    {"run c.ini --set p.band=1", "has no key"},
    {"run none.ini", "none.ini: cannot open"},
    {"run .", "a folder"},
    {"init termal d", "did you mean 'thermal'?"},
    {"suites x y", "one suite"},
    {"check c.ini --set p.data=none.csv", "none.csv: cannot open"},
};

START_TEST(bad_usage_writes_nothing)
{
    put_part("");
    Shell run = shell("axiscert %s", MISUSED[_i][0]);
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, MISUSED[_i][1]);
    ck_assert_str_eq(shell_ok("ls -A"), "c.ini\npart.csv\n");
}
END_TEST

START_TEST(help_version_check_and_quiet)
{
    put_part("");
    ASSERT_HAS(shell_ok("axiscert --version"), "axiscert " AXISCERT_VERSION);
    ASSERT_HAS(shell_ok("axiscert run --help"), "--only TEST");
    ASSERT_HAS(shell_ok("axiscert check c.ini"), "valid, with 1 test");
    ck_assert_str_eq(
        shell_ok("axiscert run --quiet c.ini --format=csv --set 'P.limit.error.a=max 5 um'"), "");
    ck_assert_str_eq(shell_ok("ls -A out"), "c.csv\n");
}
END_TEST

START_TEST(no_input_is_overwritten)
{
    put_part("");
    shell_ok("cp c.ini part.ini");
    Shell run = shell("axiscert run part.ini --out .");
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, "would overwrite an input");
    ASSERT_HAS(get_file("part.csv"), "a,0,3");
}
END_TEST

START_TEST(every_example_runs_and_passes_as_it_is)
{
    for (size_t i = 0; ALL_SUITES[i]; i++) {
        const char *name = ALL_SUITES[i]->schema.name;
        shell_ok("axiscert init %s d && axiscert run d/%s.ini", name, name);
        ASSERT_HAS(shell_ok("pdftotext out/%s.pdf -", name), "CONTAINS SIMULATED DATA");
        ASSERT_HAS(shell("axiscert init %s d", name).err, "overwrites nothing");
    }
}
END_TEST

START_TEST(the_same_inputs_give_the_same_bytes)
{
    shell_ok("axiscert run " PROJECT_FOLDER "/ini/demo.ini --out a && cd a && LC_ALL=de_DE.UTF-8 "
             "TZ=Asia/Tokyo axiscert run " PROJECT_FOLDER
             "/ini/demo.ini --out ../b && diff -r . ../b");
    ck_assert(path_exists("b/demo.pdf"));
}
END_TEST

/* Only text may be empty, and it then counts as given. */
START_TEST(no_empty_key_brings_a_run_down)
{
    for (size_t i = 0; ALL_SUITES[i]; i++) {
        const char *suite = ALL_SUITES[i]->schema.name;
        shell_ok("axiscert init %s %s", suite, suite);
        for (const KeySpec *key = ALL_SUITES[i]->schema.keys; key->name; key++) {
            if (key->kind == KEY_TEXT && !strchr(key->name, '*')) {
                Shell run = shell("axiscert run %s/%s.ini --format json --set %s.%s=", suite, suite,
                                  suite, key->name);
                ck_assert_msg(run.status <= 3, "%s, %s: %d", suite, key->name, run.status);
            }
        }
    }
}
END_TEST

TEST_MAIN(EACH(every_verdict_has_its_status_and_all_four_reports, OUTCOMES),
          EACH(bad_usage_writes_nothing, MISUSED), ONCE(help_version_check_and_quiet),
          ONCE(no_input_is_overwritten), ONCE(every_example_runs_and_passes_as_it_is),
          ONCE(the_same_inputs_give_the_same_bytes), ONCE(no_empty_key_brings_a_run_down))
