#include "tests/support/support.h"

#define RECORD "job/out/acceptance.json"

static void run_acceptance(const char *options)
{
    shell_ok("mkdir job && cp -r " PROJECT_FOLDER "/ini " PROJECT_FOLDER
             "/fixtures job && cd job && axiscert run ini/acceptance.ini %s",
             options);
}

static const struct {
    const char *change;
    int status;
    const char *says;
} CHANGES[] = {
    {"true", 0, "all agrees"},
    {"echo '301,15' >> job/fixtures/simulated/warmup.csv", 1, "warmup.csv has changed"},
    {"echo '; x' >> job/ini/tolerances.ini", 1, "tolerances.ini has changed"},
    {"echo 'oops' >> job/ini/acceptance.ini", 1, "acceptance.ini has changed"},
    {"echo M8 >> job/out/acceptance/volume.nc", 1, "volume.nc has changed"},
    {"sed -i 's/\"value\": 109\\./\"value\": 108./' " RECORD, 1,
     "tests/warmup/metrics/settling_time/value is 108."},
    {"sed -i 's/\"upper\": 150/\"upper\": 160/' " RECORD, 1,
     "settling_time/upper is 160 in the record, and 150"},
    {"sed -i '0,/\"pass\"/s//\"fail\"/' " RECORD, 1, "verdict is fail in the record"},
    {"sed -i 's/VMC-SIM/VMC-08/' " RECORD, 1, "machine/id"},
    {"sed -i 's/Warm the spindle/Chill the spindle/' " RECORD, 1, "actions"},
    {"sed -i 's/Warm the spindle/Chill the spindle/; s/\"version\": \"/&0./' " RECORD, 0,
     "wording and figures were not compared"},
    {"rm job/fixtures/simulated/x-axis.csv", 2, "x-axis.csv: this file of the record is missing"},
    {"rm job/out/acceptance/volume.nc", 2, "volume.nc: this file of the record is missing"},
    {"echo '{}' > " RECORD, 2, "not a result record"},
};

START_TEST(verify_names_what_differs)
{
    run_acceptance("--format json");
    shell_ok("%s && mv job moved && cp -r moved copy", CHANGES[_i].change);
    Shell verify = shell("axiscert verify moved/out/acceptance.json");
    ASSERT_HAS(format("%s%s", verify.out, verify.err), CHANGES[_i].says);
    ck_assert_int_eq(verify.status, CHANGES[_i].status);
    shell_ok("diff -r moved copy");
}
END_TEST

START_TEST(options_of_the_run_are_repeated)
{
    run_acceptance("--format json --only volume --only warmup --set "
                   "warmup.data=fixtures/simulated/warmup.csv --set 'warmup.band=2 um'");
    shell_ok("axiscert verify " RECORD " && mv job/out alone");
    ck_assert_int_eq(shell("axiscert verify alone/acceptance.json").status, 2);
    shell_ok("axiscert verify alone/acceptance.json --campaign job/ini/acceptance.ini");
}
END_TEST

START_TEST(the_pdf_alone_is_enough)
{
    run_acceptance("");
    shell_ok("mkdir saved && pdfdetach -saveall -o saved job/out/acceptance.pdf && cmp "
             "saved/acceptance.json " RECORD
             " && qpdf --check job/out/acceptance.pdf && rm -r job");
    ASSERT_HAS(shell_ok("axiscert verify saved/acceptance.json"), "all agrees");
}
END_TEST

START_TEST(a_large_input_is_known_by_its_hash_only)
{
    shell_ok("axiscert init thermal . && yes '# padding' | head -c 5000000 >> warmup.csv && "
             "axiscert run thermal.ini");
    ASSERT_HAS(shell_ok("pdfdetach -list out/thermal.pdf"), "2 embedded files");
    ASSERT_HAS(shell_ok("pdftotext out/thermal.pdf - | tr '\\n' ' '"),
               "1 file is known by hash only");
}
END_TEST

TEST_MAIN(EACH(verify_names_what_differs, CHANGES), ONCE(options_of_the_run_are_repeated),
          ONCE(the_pdf_alone_is_enough), ONCE(a_large_input_is_known_by_its_hash_only))
