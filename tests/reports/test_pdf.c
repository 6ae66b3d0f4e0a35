#include "engine/base/number.h"
#include "engine/base/path.h"
#include "reports/pdf/pdf.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <turbojpeg.h>

#define PART "[test p]\nsuite = dimensions\ndata = part.csv\nlimit.error.* = +/- 4 um\n"

/* The text of the report, which must be a sound PDF. */
static const char *printed(const Record *record)
{
    Error error;
    const Text *pdf = pdf_render(arena, record, &(Enclosures){.json = source_from_text("", "{}")},
                                 gnuplot_create(arena), &error);
    ck_assert_msg(pdf, "%s", error.text);
    put_bytes("r.pdf", pdf->data, pdf->length);
    shell_ok("qpdf --check r.pdf");
    Shell text = shell("pdftotext -raw r.pdf -");
    ck_assert_str_eq(text.err, "");
    return text.out;
}

static void put_features(int count, const char *name)
{
    Text *rows = text_create(arena);
    text_add(rows, "# origin: simulated\nfeature;nominal_um;measured_um\n");
    for (int i = 0; i < count; i++) {
        text_add(rows, "%s%d;0;%d\n", name, i, i % 11 - 5);
    }
    put_file("part.csv", rows->data);
}

typedef struct {
    double at[4]; /* left, top, right, bottom */
} Box;

static Box box_of(const char *word)
{
    Box box;
    for (size_t i = 0; i < 4; i++) {
        word = number_scan(strchr(word, '"') + 1, &box.at[i]) + 1;
    }
    return box;
}

/* No word leaves the margins or covers another. Slanted labels have boxes that do overlap. */
static void assert_tidy(double paper_width)
{
    Strings pages = text_split(
        arena, text_replace(arena, shell_ok("pdftotext -bbox r.pdf -"), "<page", "\f"), '\f');
    for (size_t page = 1; page < pages.count; page++) {
        LIST(Box) boxes = {0};
        for (const char *word = pages.items[page]; (word = strstr(word + 1, "<word"));) {
            Box box = box_of(word);
            ck_assert_msg(box.at[0] > 50 && box.at[2] < paper_width - 50,
                          "outside the margins: %.150s", word);
            for (size_t i = 0; i < boxes.count; i++) {
                const double *other = boxes.items[i].at;
                if (fmin(box.at[2], other[2]) - fmax(box.at[0], other[0]) > 1 &&
                    fmin(box.at[3], other[3]) - fmax(box.at[1], other[1]) > 2.5) {
                    ck_abort_msg("overprinted on page %zu: %.150s", page, word);
                }
            }
            LIST_PUSH(arena, &boxes, box);
        }
    }
}

START_TEST(long_reports_flow_over_pages)
{
    put_features(300, "Měření Ёж 試験 ");
    const char *words = text_replace(arena, format("%030d", 0), "0", "Příliš 長い ");
    const Record *record = run_campaign(
        format(PART "[report]\npaper = %s\n[campaign]\ntitle = %s\ncustomer = %09000d\n",
               _i ? "letter" : "a4", words, 1));
    record->tests.items[0]->figures.count = 0;
    const char *text = printed(record);
    size_t pages = count_of_text(text, "\f");
    ck_assert_uint_ge(pages, 8);
    ck_assert_uint_eq(count_of_text(text, format(" of %zu\n", pages)), pages);
    ck_assert_uint_eq(count_of_text(text, "CONTAINS SIMULATED DATA"), pages);
    ck_assert_uint_ge(count_of_text(text, "Feature Nominal Measured Error"), 6);
    ASSERT_HAS(text, "Měření Ёж 試験 299");
    ASSERT_HAS(text, "End of report");
    assert_tidy(_i ? 612 : 595);
}
END_TEST

START_TEST(a_name_is_only_ever_text)
{
    put_features(2, "`touch x`\"'$(touch x)%s\\n");
    ASSERT_HAS(printed(run_campaign(PART)), "`touch x`\"'$(touch x)");
    ck_assert(!path_exists("x"));
}
END_TEST

static size_t ink_of_title(const char *title)
{
    printed(run_campaign(format(PART "[campaign]\ntitle = %s\n", title)));
    shell_ok("pdftoppm -gray -r 144 -f 1 -l 1 -x 100 -y 152 -W 200 -H 56 -singlefile r.pdf title");
    Source image = get_bytes("title.pgm");
    size_t dark = 0;
    for (size_t i = 20; i < image.size; i++) {
        dark += (unsigned char)image.memory[i] < 128;
    }
    return dark;
}

/* Only the picture shows a dropped accent: the text reads back correctly even without it. */
START_TEST(composite_glyphs_keep_their_parts)
{
    put_features(1, "a");
    ck_assert_uint_gt(ink_of_title("š"), ink_of_title("s") + 20);
    ck_assert_uint_gt(ink_of_title("Ё"), ink_of_title("E") + 20);
    ck_assert_uint_gt(ink_of_title("試験"), 400);
}
END_TEST

START_TEST(odd_figures_are_still_drawn)
{
    put_features(1, "a");
    const Record *record = run_campaign(PART);
    const double values[] = {NAN, 0, 1e-300, 7, -1e30};
    for (SeriesStyle style = STYLE_LINE; style <= STYLE_ARROWS; style++) {
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            Figure *figure = figure_create(arena, "Odd", axis("x", "mm"), axis("y", "um"));
            figure->y.logarithmic = style == STYLE_LINE_POINTS;
            figure->true_shape = style == STYLE_ARROWS;
            figure->narrow = true;
            series_add_all(figure_series(figure, "s", style, INK_FIRST), (double[]){1, 1},
                           (double[]){values[i], values[i]}, 1 + i % 2);
            LIST_PUSH(arena, &record->tests.items[0]->figures, figure);
        }
    }
    ASSERT_HAS(printed(record), "Figure 41. Odd");
}
END_TEST

START_TEST(the_first_page_says_what_weakens_the_result)
{
    put_features(3, "a");
    put_campaign(PART
                 "[test q]\nsuite = thermal\ndata = x\n[campaign]\ndate = "
                 "2026-03-14\ndecision_rule = guarded\n[instrument laser]\ndue = 2026-01-31\n");
    ck_assert_int_eq(shell("axiscert run c.ini --only p --set machine.serial=77").status, 1);
    const char *page = shell_ok("pdftotext -raw -l 1 out/c.pdf -");
    const char *const expected[] = {"FAIL",
                                    "are simulated",
                                    "laser is overdue",
                                    "--only: q",
                                    "--set: machine.serial=77",
                                    "no guard band",
                                    "Guarded acceptance"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ASSERT_HAS(page, expected[i]);
    }
    ASSERT_HAS(shell_ok("qpdf --json --json-key=outlines out/c.pdf"), "Test piece dimensions");
    ck_assert_uint_eq(count_of_text(shell_ok("pdfimages -list out/c.pdf"), "\n"),
                      2); /* a header only: all is vector */
}
END_TEST

START_TEST(logos_are_drawn_and_broken_ones_refused)
{
    put_features(1, "a");
    printed(run_campaign(PART));
    const char *kind = _i ? "jpg" : "png";
    shell_ok("pdftoppm -%s -r 30 -singlefile r.pdf logo && head -c 900 logo.%s > cut.%s",
             _i ? "jpeg" : "png", kind, kind);
    printed(run_campaign(format(PART "[report]\nlogo = logo.%s\n", kind)));
    ASSERT_HAS(shell_ok("pdfimages -list r.pdf"), " image ");
    Shell run = shell("axiscert run c.ini --set report.logo=cut.%s", kind);
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, "the logo is not a whole");
    ck_assert(!path_exists("out/c.pdf") && path_exists("out/c.json"));
}
END_TEST

START_TEST(the_symbols_of_geometric_tolerancing_print)
{
    const char *symbols = "⌖⌭⏥⏤○⌒⌓∠⟂∥◎⌯↗⌰⌀ⓂⓁ";
    put_features(1, symbols);
    const char *text = printed(run_campaign(PART));
    ASSERT_HAS(text_replace(arena, text_replace(arena, text, " ", ""), "\n", ""), symbols);
    ASSERT_LACKS(text, "\uFFFD");
    ck_assert_uint_gt(ink_of_title("⌖"), 60);
}
END_TEST

START_TEST(a_family_is_one_table_and_keys_stay_at_the_back)
{
    shell_ok("axiscert init pose . && axiscert run pose.ini");
    const char *text = shell_ok("pdftotext -raw out/pose.pdf -");
    ASSERT_HAS(text, "Bowl Centre, X Centre, Y Centre, Z Radius Form\nS1 ");
    ASSERT_HAS(text, "\n± 0.0000"); /* under its value, and not broken over two lines */
    ASSERT_LACKS(text, "centre_x");
    ck_assert(strstr(text, "probe_radius") > strstr(text, "Traceability"));
}
END_TEST

START_TEST(a_feature_has_its_sizes_and_its_last_value)
{
    put_campaign(PART);
    put_file("part.csv", "feature,nominal_mm,measured_mm\nbore,20,19.99875\n");
    shell_ok("axiscert run c.ini --history h.db --format json");
    put_file("part.csv", "feature,nominal_mm,measured_mm\nbore,20,20.0025\n");
    shell_ok("axiscert run c.ini --history h.db");
    const char *text = shell_ok("pdftotext -raw out/c.pdf -");
    ASSERT_HAS(text, "Feature Nominal Measured Last test Error ± U Unit Tolerance");
    ASSERT_HAS(text, "bore 20.0000 mm 20.0025 mm −1.25 2.50 µm ± 4");
}
END_TEST

START_TEST(the_first_page_says_what_failed_by_how_much_and_what_to_do)
{
    put_file("part.csv", "feature,nominal_um,measured_um\nbore,0,6.5\nboss,0,1\nslot,0,-4.001\n");
    printed(run_campaign(PART "[test q]\nsuite = thermal\ndata = gone.csv\n"));
    const char *page = shell_ok("pdftotext -raw -l 1 r.pdf -");
    ASSERT_HAS(page, "Error of bore p 6.50 µm ± 4 µm 2.50 µm over FAIL");
    ASSERT_HAS(page, "0.0010 µm under FAIL");
    ASSERT_LACKS(page, "Error of boss");
    ASSERT_HAS(strstr(page, "What to do"), "gone.csv: cannot open");
    ASSERT_HAS(strstr(page, "What to do"), "p: Check the gauge");
}
END_TEST

/* Each further feature pushes the end of the report down by a row, until it has crossed a page. */
START_TEST(the_signatures_never_stand_alone)
{
    for (int features = 1; features < 56; features += 2) {
        put_features(features, "a");
        const Record *record = run_campaign(PART);
        record->tests.items[0]->figures.count = 0;
        Strings pages = text_split(arena, printed(record), '\f');
        const char *last = pages.items[pages.count - 2];
        ASSERT_HAS(last, "part.csv");
        ASSERT_HAS(last, "The verdict is FAIL");
        ASSERT_HAS(last, "Approved by");
    }
}
END_TEST

/* A picture 40 wide and 20 high, with its upper left quarter black, and a camera's note on it. */
static void put_photograph(unsigned char orientation)
{
    enum { WIDTH = 40, HEIGHT = 20 };
    unsigned char pixels[HEIGHT][WIDTH];
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        pixels[i / WIDTH][i % WIDTH] = i / WIDTH < HEIGHT / 2 && i % WIDTH < WIDTH / 2 ? 0 : 128;
    }
    unsigned char *jpeg = NULL;
    unsigned long size = 0;
    tjhandle encoder = tjInitCompress();
    tjCompress2(encoder, pixels[0], WIDTH, 0, HEIGHT, TJPF_GRAY, &jpeg, &size, TJSAMP_GRAY, 100, 0);
    const char exif[] = "\xFF\xD8\xFF\xE1\0\x22"
                        "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
    Text *file = text_create(arena);
    text_add_bytes(file, exif, sizeof exif - 1);
    text_add_bytes(file, (unsigned char[7]){orientation}, 7);
    text_add_bytes(file, jpeg + 2, size - 2);
    put_bytes("setup.jpg", file->data, file->length);
    tjFree(jpeg);
    tjDestroy(encoder);
}

/* Where Exif puts the stored upper left corner, for each orientation. */
static const char *const BLACK_CORNERS[] = {"upper left",  "upper right", "lower right",
                                            "lower left",  "upper left",  "upper right",
                                            "lower right", "lower left"};

START_TEST(a_photograph_is_printed_upright_and_attached)
{
    put_features(1, "a");
    put_photograph((unsigned char)(_i + 1));
    put_campaign("[test p]\nsuite = dimensions\ndata = part.csv\npicture = "
                 "setup.jpg\nlimit.error.* = +/- 9 um\n");
    shell_ok("axiscert run c.ini --history h.db && pdfdetach -savefile setup.jpg -o saved "
             "out/c.pdf && cmp saved setup.jpg");
    shell_ok("rm setup.jpg && axiscert history h.db --report 1 && cmp out/c.pdf out/c-run1.pdf");
    shell_ok("pdftoppm -gray -scale-to-x 100 -scale-to-y 141 -singlefile out/c.pdf page");
    Source page = get_bytes("page.pgm");
    const unsigned char *pixels = (const unsigned char *)page.memory + page.size - 14100;
    double sums[2][3] = {{0}}; /* of x, y and 1, over the black and the grey */
    for (int y = 0; y < 140; y++) {
        for (int x = 0; x < 99; x++) {
            const unsigned char *at = &pixels[100 * y + x];
            if ((*at < 3 || abs(*at - 128) < 3) && *at == at[1] && *at == at[100]) {
                sums[*at > 3][0] += x;
                sums[*at > 3][1] += y;
                sums[*at > 3][2]++;
            }
        }
    }
    ASSERT_NEAR(sums[0][2], _i < 4 ? 480 : 110, _i < 4 ? 100 : 40);
    ck_assert_str_eq(format("%s %s",
                            sums[0][1] / sums[0][2] < sums[1][1] / sums[1][2] ? "upper" : "lower",
                            sums[0][0] / sums[0][2] < sums[1][0] / sums[1][2] ? "left" : "right"),
                     BLACK_CORNERS[_i]);
}
END_TEST

START_TEST(a_picture_that_is_none_is_refused)
{
    put_features(1, "a");
    put_campaign(PART "picture = part.csv\n");
    ASSERT_HAS(shell("axiscert run c.ini --history h.db").err,
               "the picture part.csv is not a whole PNG");
    ASSERT_HAS(shell_ok("axiscert history h.db --report 1 && axiscert verify out/c-run1.pdf && "
                        "pdftotext out/c-run1.pdf -"),
               "could not be printed");
    ASSERT_HAS(shell("axiscert run c.ini --set p.picture=gone.jpg").err, "gone.jpg: cannot open");
}
END_TEST

TEST_MAIN(TIMES(long_reports_flow_over_pages, 2), ONCE(a_name_is_only_ever_text),
          ONCE(composite_glyphs_keep_their_parts), ONCE(odd_figures_are_still_drawn),
          ONCE(the_first_page_says_what_weakens_the_result),
          TIMES(logos_are_drawn_and_broken_ones_refused, 2),
          ONCE(the_symbols_of_geometric_tolerancing_print),
          ONCE(a_family_is_one_table_and_keys_stay_at_the_back),
          ONCE(a_feature_has_its_sizes_and_its_last_value),
          ONCE(the_first_page_says_what_failed_by_how_much_and_what_to_do),
          ONCE(the_signatures_never_stand_alone),
          EACH(a_photograph_is_printed_upright_and_attached, BLACK_CORNERS),
          ONCE(a_picture_that_is_none_is_refused))
