/* Reports that someone has edited, and PDF files that are no reports. */
#include "tests/support/signers.h"

#include <sys/inotify.h>
#include <unistd.h>

static const struct {
    const char *script;
    int status;
    const char *says;
} EDITS[] = {
    {"", 0, "all agrees"},
    {"s/^bore,0,1.25/bore,0,1.15/", 1, "part.csv has changed"},
    {"s/^bore,0,1.25/bore,0,1.15/", 1, "error.bore/value is 1.25 in the record, and 1.15"},
    {"s/4 um$/9 um/", 1, "c.ini has changed"},
    {"s/^ \"verdict\": \"pass\"/ \"verdict\": \"fail\"/", 1,
     "verdict is fail in the record, and pass"},
    {"/^  \"Instrument laser is overdue/d", 1, "cautions is '' in the record"},
    {"/^  \"Instrument laser is overdue/d; s/\"overdue\": true/\"overdue\": false/", 1,
     "laser/overdue is false"},
    {"s/^ \"version\": \".*\"/ \"version\": \"0.1.0\"/", 1, "the pages name another"},
    {"s/^ \"version\": \".*\"/ \"version\": \"99.0.0\"/", 2, "use a newer axiscert"},
    {"s/(part.csv)/(last.csv)/", 1, "the attachment part.csv is called last.csv"},
    {"s/^EMC Q$/EMC Q 1 g 0 0 600 900 re f/", 1, "something is drawn otherwise, or over them"},
    {"s/^EMC Q$/Q 0 0 m 600 0 l 0 900 l f q EMC Q/", 1, "something is drawn otherwise"},
    {"s/^EMC Q$/0 0 m 600 0 l 600 900 l EMC Q/", 1, "something is drawn otherwise"},
    {"s/^  .Type .Page$/& \\/CropBox [0 0 595 600]/", 1,
     "page 1 holds what no report does: /CropBox"},
    {"s/.Subtype .Link/\\/Subtype \\/FreeText/", 1, "an annotation, /FreeText"},
    {"s/^  .Type .Catalog/& \\/OpenAction 1/", 1, "what no report does: /OpenAction"},
    {"s/^  .AF \\[/& << >>/", 1, "a file that is not among its attachments"},
    {"s/^  .Type .Outlines/& \\/A << >>/", 1, "a bookmark that does more"},
    {"s/^  .Title <feff0063>/ \\/Title (PASSED)/", 1, "title is “PASSED”"},
    {"s/^ \"format\": 1,/ oops/", 2, "its attachment c.json: this is not a result record"},
};

START_TEST(an_edit_is_noticed)
{
    put_reports();
    rewrite_report(EDITS[_i].script);
    Shell verify = shell("axiscert verify r.pdf");
    ASSERT_HAS(format("%s%s", verify.out, verify.err), EDITS[_i].says);
    ck_assert_int_eq(verify.status, EDITS[_i].status);
}
END_TEST

static const struct {
    const char *change;
    int status;
    const char *says;
} FILES[] = {
    {"qpdf --object-streams=generate --linearize --replace-input r.pdf", 0, "all agrees"},
    {"qpdf r.pdf --pages . 1-z . 1 -- --replace-input", 1, "and its record gives"},
    {"qpdf r.pdf --add-attachment other.pdf -- --replace-input", 1,
     "other.pdf is none of the record's files"},
    {"qpdf r.pdf --remove-attachment=part.csv --replace-input", 1, "part.csv is not attached"},
    {"truncate -s 30000 r.pdf", 2, "r.pdf: this is a damaged PDF"},
    {"cp part.csv r.pdf", 2, "r.pdf: this is not a PDF file"},
    {": > r.pdf", 2, "r.pdf: this is not a PDF file"},
    {"qpdf --empty --pages other.pdf -- r.pdf", 2, "carries no result record"},
    {"qpdf --encrypt a b 256 -- other.pdf r.pdf", 2, "encrypted"},
    {"qpdf --encrypt '' b 256 -- other.pdf r.pdf", 2, "encrypted"},
    {"truncate -s 257M r.pdf", 2, "over the limit of 256 MiB"},
    {"truncate -s 129M zeros && qpdf r.pdf --add-attachment zeros -- --replace-input", 2,
     "once unpacked, the PDF is over the limit"},
};

START_TEST(a_damaged_or_foreign_file_gets_a_clear_answer)
{
    put_reports();
    shell_ok("%s", FILES[_i].change);
    Shell verify = shell("axiscert verify r.pdf");
    ASSERT_HAS(format("%s%s", verify.out, verify.err), FILES[_i].says);
    ck_assert_int_eq(verify.status, FILES[_i].status);
}
END_TEST

static const char *const NAMING_A_PATH[] = {
    "s|^data = part.csv|data = %s/bait/part.csv|",
    "s|^data = part.csv|data = %s/bait/{part}.csv|",
    "s|^data = part.csv|&\\n[campaign]\\ninclude = %s/bait/part.csv|",
    "s|^data = part.csv|&\\npicture = %s/bait/part.csv|",
    "s|\"path\": \"part.csv\"|\"path\": \"%s/bait/part.csv\"|",
    "s|\"font\": null|\"font\": \"%s/bait/part.csv\"|",
    "s|\"overrides\": \\[|&\"report.logo=%s/bait/part.csv\"|",
    "s|\"folder\": \"..\"|\"folder\": \"%s/bait\"|; s|^bore,0,1.25|bore,0,1|",
};

START_TEST(no_path_that_an_attachment_names_is_opened_and_nothing_is_written)
{
    put_reports();
    shell_ok("mkdir bait && cp part.csv c.ini bait");
    rewrite_report(text_replace(arena, NAMING_A_PATH[_i], "%s", shell_ok("echo -n $PWD")));
    const char *before = shell_ok("find . -type f -newer script.sed -size +9k; ls -AR");
    int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    ck_assert_int_ge(inotify_add_watch(watch, "bait", IN_ALL_EVENTS), 0);
    ck_assert_int_eq(shell("axiscert verify r.pdf").status, 1);
    char event[sizeof(struct inotify_event) + 256];
    ck_assert_int_lt(read(watch, event, sizeof event), 0);
    close(watch);
    ck_assert_str_eq(shell_ok("find . -type f -newer script.sed -size +9k; ls -AR"), before);
}
END_TEST

START_TEST(the_auditor_needs_neither_the_fonts_nor_gnuplot_nor_the_logo)
{
    put_reports();
    shell_ok("pdftoppm -png -r 20 -singlefile r.pdf logo && pdftoppm -jpeg -r 30 -singlefile r.pdf "
             "setup && mkdir fonts && cp /usr/share/fonts/truetype/dejavu/DejaVuSans{,-Bold}.ttf "
             "fonts && cp /usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf own.ttf");
    shell_ok("axiscert run c.ini --set report.font=own.ttf --set report.logo=logo.png --set "
             "p.picture=setup.jpg --set 'campaign.title=試験 ⌖ 🙂' && rm own.ttf logo.png "
             "setup.jpg");
    ASSERT_HAS(shell_ok("AXISCERT_FONT_DIR=fonts PATH=" BUILD_FOLDER " axiscert verify out/c.pdf"),
               "pages are the record's");
    shell_ok("cp out/c.pdf r.pdf");
    rewrite_report("s/^  .Subtype .Image/& \\/Decode [1 0 1 0 1 0]/");
    ASSERT_HAS(shell("axiscert verify r.pdf").out, "it shows another image");
}
END_TEST

START_TEST(a_broken_libqpdf_is_named_and_stops_no_run)
{
    shell_ok("axiscert init thermal . && mkdir lib && for n in $(seq 28 39); do echo x > "
             "lib/libqpdf.so.$n; done");
    shell_ok("LD_LIBRARY_PATH=lib axiscert run thermal.ini");
    Shell run = shell("LD_LIBRARY_PATH=lib axiscert verify out/thermal.pdf");
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, "install the package libqpdf");
}
END_TEST

TEST_MAIN(EACH(an_edit_is_noticed, EDITS),
          EACH(a_damaged_or_foreign_file_gets_a_clear_answer, FILES),
          EACH(no_path_that_an_attachment_names_is_opened_and_nothing_is_written, NAMING_A_PATH),
          ONCE(the_auditor_needs_neither_the_fonts_nor_gnuplot_nor_the_logo),
          ONCE(a_broken_libqpdf_is_named_and_stops_no_run))
