/* What a release wrote must open, whole, in every later one. Never regenerate these files; add a
 * folder for each new format. */
#include "tests/support/signers.h"

static const char *const FOLDERS[] = {"format-1"};

START_TEST(a_released_record_verifies_and_serves_as_a_baseline)
{
    shell_ok("cp " PROJECT_FOLDER "/tests/released/%s/* . && axiscert verify piece.json",
             FOLDERS[_i]);
    shell_ok("axiscert run piece.ini --baseline piece.json --format csv");
    ASSERT_HAS(get_file("out/piece.csv"), "change.error.bore,0,um");
}
END_TEST

START_TEST(a_released_history_prints_its_report_and_takes_another_run)
{
    shell_ok("cp " PROJECT_FOLDER
             "/tests/released/%s/* . && axiscert history history.db --report 1",
             FOLDERS[_i]);
    ASSERT_HAS(shell_ok("pdftotext out/piece-run1.pdf -"), "Error of bore");
    shell_ok("axiscert run piece.ini --history history.db --format json");
    ck_assert_uint_eq(
        count_of_text(shell_ok("axiscert history history.db --metric size.error.bore"),
                      ",2026-03-14,1.5,"),
        2);
}
END_TEST

static const struct {
    const char *change;
    int status;
    const char *says;
} OF_AN_EARLIER_VERSION[] = {
    {"true", 0, "all agrees"},
    {"true", 0,
     "settling_time has 79.0755 min in the record. This version corrects that to 89.0755"},
    {"true", 0, "software checked version 0.1.0 itself"},
    {"sed -i 's/\"value\": 2\\.578/\"value\": 2.478/' machine.json", 1, "b/value is 2.478"},
    {"sed -i 's/\"uncertainty\": 0\\.77/\"uncertainty\": 60.77/' machine.json", 1,
     "settling_time/verdict is pass"},
    {"echo x >> machine/laser.csv", 1, "laser.csv has changed"},
};

START_TEST(an_earlier_version_is_judged_with_its_own_uncertainties)
{
    shell_ok("cp -r " PROJECT_FOLDER "/tests/released/version-0.1.0/* . && %s",
             OF_AN_EARLIER_VERSION[_i].change);
    Shell verify = shell("axiscert verify machine.json");
    ASSERT_HAS(verify.out, OF_AN_EARLIER_VERSION[_i].says);
    ck_assert_int_eq(verify.status, OF_AN_EARLIER_VERSION[_i].status);
}
END_TEST

#define FIRST_RELEASE PROJECT_FOLDER "/tests/released/version-0.1.0/"

/* The demo of 0.1.0 has a test of each of its nine suites. */
START_TEST(a_released_report_of_every_suite_verifies_and_can_be_signed)
{
    const char *const suites[] = {"thermal",      "positioning", "diagonal",   "volumetric", "pose",
                                  "tool-setting", "cubic",       "dimensions", "regression"};
    shell_ok("cp " FIRST_RELEASE
             "demo.pdf r.pdf && mkdir saved && pdfdetach -saveall -o saved r.pdf");
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        ASSERT_HAS(get_file("saved/demo.json"), format("\"suite\": \"%s\"", suites[i]));
    }
    shell_ok("axiscert verify saved/demo.json");
    put_signers();
    shell_ok("axiscert sign r.pdf " AS_RSA " --as 'Approved by' && qpdf --check r.pdf");
    const char *found = shell_ok("axiscert verify r.pdf --trust ca.pem");
    ASSERT_HAS(found, "the pages of an earlier version were not compared");
    ASSERT_HAS(found, "as “Approved by”");
}
END_TEST

START_TEST(an_edit_of_a_released_report_is_noticed)
{
    const char *const edits[][2] = {
        {"s/^limit.a = max 22/limit.a = max 12/", "demo.ini has changed"},
        {"s/\"value\": 109\\./\"value\": 108./", "the pages name another hash"}};
    shell_ok("cp " FIRST_RELEASE "demo.pdf r.pdf");
    rewrite_report(edits[_i][0]);
    Shell verify = shell("axiscert verify r.pdf");
    ASSERT_HAS(verify.out, edits[_i][1]);
    ck_assert_int_eq(verify.status, 1);
}
END_TEST

/* Its runs are that demo, a pass, and a failure with a baseline and a due date. */
START_TEST(a_released_history_of_every_suite_lists_prints_and_verifies)
{
    shell_ok("cp " FIRST_RELEASE "history.db .");
    const char *list = shell_ok("axiscert history history.db");
    ASSERT_HAS(list, "2026-03-14  pass          The data are simulated");
    ASSERT_HAS(list, "2026-09-01  fail          2027-03-14");
    shell_ok("axiscert history history.db --report 1 && axiscert verify out/demo-run1.pdf");
    ASSERT_HAS(shell_ok("pdftotext out/demo-run1.pdf -"), "The machine's share of zone II-3");
    ASSERT_HAS(
        shell_ok("axiscert history history.db --report 3 && axiscert verify out/audit-run3.pdf"),
        "The verdict is FAIL");
    shell_ok("axiscert history history.db --overview fleet.pdf && cmp history.db " FIRST_RELEASE
             "history.db");
}
END_TEST

/* The first one's program is written again to the same bytes. The second one's font has a blank and
 * no Latin letters. */
START_TEST(a_released_archival_report_verifies)
{
    const char *said =
        shell_ok("axiscert verify " PROJECT_FOLDER "/tests/released/version-0.7.0/%s.pdf",
                 _i ? "japanese-font" : "volumetric");
    ASSERT_HAS(said, "all agrees");
    ASSERT_LACKS(said, "otherwise");
}
END_TEST

TEST_MAIN(EACH(a_released_record_verifies_and_serves_as_a_baseline, FOLDERS),
          EACH(a_released_history_prints_its_report_and_takes_another_run, FOLDERS),
          EACH(an_earlier_version_is_judged_with_its_own_uncertainties, OF_AN_EARLIER_VERSION),
          ONCE(a_released_report_of_every_suite_verifies_and_can_be_signed),
          TIMES(an_edit_of_a_released_report_is_noticed, 2),
          ONCE(a_released_history_of_every_suite_lists_prints_and_verifies),
          TIMES(a_released_archival_report_verifies, 2))
