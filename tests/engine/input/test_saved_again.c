/* The example of each suite, saved again as people save files, gives the same results. */
#include "engine/base/number.h"
#include "engine/run/simulation.h"
#include "suites/suites.h"
#include "tests/support/containers.h"

/* Each reads a clean table on standard input. Its first line is a comment and its second the
 * header. */
static const char *const TABLE_FORMS[] = {
    "sed '1s/^/\\xEF\\xBB\\xBF/; s/$/\\r/'",
    "tr , '\\t' | iconv -t UTF-16",
    "tr '\\n' '\\r' | iconv -t UTF-16BE",
    "sed '2s/_\\([a-z]*\\)/ (\\1)/g; 2s/(u/(µ/g; s/,/;/g; s/\\./,/g' | iconv -f UTF-8 -t "
    "WINDOWS-1252",
    "sed '2s/_\\([a-z]*\\)/ [\\1]/g; 2s/.*/\\U&/; s/,/   /g'",
    "echo 'sep=|'; sed '2s|_|/|g; s/,/ | /g'",
    "sed '2,$s/[^,]*/\"&\"/g; 3,$s/\\./,/g; 3,$s/\"-\\([0-9]\\)/\"−\\1/g'",
    "printf 'Machine 7,,\\n,,\\n'; sed '2s/^/note,/; 3,$s/^/\"a, b\",/; 5s/^/,,,\\n# "
    "checked\\n\\n/'",
    "sed '2{h; s/_[a-z]*//g; p; x; s/[a-z]*_//g; s/^[a-z]*,\\(.*,\\)/&/}; s/,+,/,Forward,/; "
    "s/,-,/,REVERSE,/'",
    "awk -F, 'NR == 1 {print; next} {for (i = NF; i; i--) printf \"%s%s\", $i ~ /\\./ ? "
    "sprintf(\"%.12E\", $i) : $i, (i > 1 ? \",\" : \"\\n\")}'",
    NULL, /* a workbook */
};

static void assert_same_results(const TestRecord *test, const TestRecord *clean)
{
    ck_assert_msg(!test->error, "%s", test->error);
    ck_assert_uint_eq(test->metrics.count, clean->metrics.count);
    ck_assert_str_eq(test->origin, "simulated");
    for (size_t i = 0; i < clean->metrics.count; i++) {
        ASSERT_NEAR(test->metrics.items[i]->value, clean->metrics.items[i]->value, 0);
        ck_assert_int_eq(test->metrics.items[i]->verdict, clean->metrics.items[i]->verdict);
    }
}

START_TEST(tables_in_every_form)
{
    const char *form = TABLE_FORMS[_i];
    for (const SuiteDescriptor *const *suite = ALL_SUITES; *suite; suite++) {
        Simulation simulation = simulation_run(arena, *suite, 1, NAN);
        /* Blanks cannot part the cells of a sheet that has sentences, and that is refused. */
        bool is_blank_parted = form && strstr(form, "s/,/   /g");
        if (!simulation.files.count || (is_blank_parted && (*suite)->schema.any_unit)) {
            continue;
        }
        const char *keys = put_simulation(&simulation);
        const TestRecord *clean = run_ok((*suite)->schema.name, keys);
        for (const SimulatedFile *file = simulation.files.items;
             file < simulation.files.items + simulation.files.count; file++) {
            if (strstr(file->name, ".csv") && form) {
                shell_ok("export LC_ALL=C.UTF-8; { %s; } < %s > again && ! cmp -s again %s && mv "
                         "again %s",
                         form, file->name, file->name, file->name);
            } else if (strstr(file->name, ".csv")) {
                put_workbook(file->name, "", (const char *[]){sheet_of_csv(file->text->data)}, 1);
            }
        }
        assert_same_results(run_keys((*suite)->schema.name, keys), clean);
    }
}
END_TEST

static const char *const TEXT_FORMS[] = {
    "sed '1s/^/\\xEF\\xBB\\xBF/; s/$/\\r/'",
    "iconv -f UTF-8 -t UTF-16",
    "tr '\\n' '\\r' | iconv -f UTF-8 -t WINDOWS-1252",
    "sed 's/^[^=]*/\\U&/; s/ = /=/; /^[NG]/s/.*/\\L&/'",
    "sed 's/^/\\t /; s/ = /\\t=   /; s/$/  \\n/; s/ \\([XYZ]\\)/  \\1 /g'",
};

START_TEST(campaigns_and_programs_in_every_form)
{
    shell_ok("axiscert init volumetric . && sed -i '/^;/d; s/ um$/ µm/' volumetric.ini && axiscert "
             "run volumetric.ini --format csv --out clean");
    shell_ok("export LC_ALL=C.UTF-8; for f in volumetric.ini contour.nc; do { %s; } < $f > again "
             "&& mv again $f; done",
             TEXT_FORMS[_i]);
    shell_ok("axiscert run volumetric.ini --format csv --out saved");
    ck_assert(name_equal(get_file("saved/volumetric.csv"), get_file("clean/volumetric.csv")));
}
END_TEST

TEST_MAIN(EACH(tables_in_every_form, TABLE_FORMS),
          EACH(campaigns_and_programs_in_every_form, TEXT_FORMS))
