/* What a release wrote must open, whole, in every later one. Never regenerate these files; add a
 * folder for each new format. */
#include "tests/support/support.h"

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

TEST_MAIN(EACH(a_released_record_verifies_and_serves_as_a_baseline, FOLDERS),
          EACH(a_released_history_prints_its_report_and_takes_another_run, FOLDERS),
          EACH(an_earlier_version_is_judged_with_its_own_uncertainties, OF_AN_EARLIER_VERSION))
