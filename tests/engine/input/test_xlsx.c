/* What an .xlsx workbook keeps outside its cells. */
#include "tests/support/containers.h"
#include "tests/support/tables.h"

static void put_sheet(const char *before, const char *after, const char *rows,
                      const char *behind_rows)
{
    put_zip("d",
            (Source[]){
                source_from_text("xl/workbook.xml",
                                 format("<workbook xmlns:r='r' xmlns:x15='x15'>%s<sheets><sheet "
                                        "name='S' r:id='1'/></sheets>%s</workbook>",
                                        before, after)),
                source_from_text(
                    "xl/_rels/workbook.xml.rels",
                    "<Relationships><Relationship Id='1' Target='s.xml'/></Relationships>"),
                source_from_text("xl/styles.xml",
                                 "<s><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></s>"),
                source_from_text("xl/s.xml",
                                 format("<worksheet><sheetData>%s</sheetData>%s</worksheet>", rows,
                                        behind_rows)),
                {0}});
}

#define RECALCULATE "<calcPr fullCalcOnLoad='1'/>"
#define FORMULA_ROW(time, result)                                                                  \
    "<row><c><v>" time "</v></c><c><f>C1</f><v>" result "</v></c></row>"

static const char *log_with(const char *rows)
{
    return format("%s%s", sheet_of_csv("time_min,length_um"), rows);
}

START_TEST(formulas_that_were_never_calculated_are_refused)
{
    put_sheet("", RECALCULATE, log_with(FORMULA_ROW("0", "0") FORMULA_ROW("5", "0")), "");
    ASSERT_HAS(refusal("thermal", "data = d"),
               "d:2: the cell for 'length' is a formula that was never calculated");
    ASSERT_HAS(refusal("thermal", "data = d"), "recalculate it and save it");
}
END_TEST

START_TEST(a_calculated_zero_is_a_reading)
{
    put_sheet("", RECALCULATE, log_with(FORMULA_ROW("0", "0") FORMULA_ROW("5", "2")), "");
    ck_assert_uint_eq(table_of("thermal", "data", "").rows, 2);
    put_sheet("", "<calcPr/>", log_with(FORMULA_ROW("0", "0") FORMULA_ROW("5", "0")), "");
    ck_assert_uint_eq(table_of("thermal", "data", "").rows, 2);
}
END_TEST

START_TEST(an_uncalculated_summary_does_no_harm)
{
    put_sheet("", RECALCULATE,
              format("%s<row><c t='str'><v>Mean</v></c><c><f>C1</f><v>0</v></c></row>",
                     sheet_of_csv("time_min,length_um\n0,1")),
              "");
    ck_assert_uint_eq(table_of("thermal", "data", "").rows, 1);
}
END_TEST

START_TEST(a_merged_cell_holds_for_its_range)
{
    put_sheet("", "",
              sheet_of_csv("Part "
                           "7,,,\nfeature,nominal_mm,measured_mm,before_mm\n,,,\na,5,5.001,5.01\n,,"
                           "5.003,\nb,7,,7.01\n,,,"),
              "<mergeCells><mergeCell ref='B6:C7'/><mergeCell ref='A1:D1'/><mergeCell ref='A2:A3'/>"
              "<mergeCell ref='A4:A5'/><mergeCell ref='B4:B5'/></mergeCells>");
    const TestRecord *test = run_ok("dimensions", "data = d");
    ASSERT_NEAR(value_of(test, "error.a"), 2, 1e-9);
    ASSERT_NEAR(value_of(test, "error.b"), 0, 0);
    ck_assert(isnan(metric_of(test, "error.b")->uncertainty));
}
END_TEST

START_TEST(dates_from_1904_stay_so_after_excels_extension)
{
    put_sheet("<workbookPr date1904='1'/>",
              "<extLst><ext><x15:workbookPr chartTrackingRefBase='1'/></ext></extLst>",
              log_with("<row><c s='1'><v>44633.5</v></c><c><v>1</v></c></row>"), "");
    ck_assert_str_eq(timestamp_text(arena, table_of("thermal", "data", "").columns[0].numbers[0]),
                     "2026-03-14T12:00:00Z");
}
END_TEST

START_TEST(a_sheet_of_plain_rows_outranks_its_summary)
{
    put_workbook("d", "",
                 (const char *[]){
                     sheet_of_csv("target_mm,Forward,Reverse\n0,9,9"),
                     sheet_of_csv("target_mm,direction,run,deviation_um\n0,+,1,1,,seen\n9,+,1,4")},
                 2);
    const TestRecord *test = run_ok("positioning", "data = d");
    ASSERT_NEAR(value_of(test, "e_up"), 3, 1e-9);
    ASSERT_HAS(words_of(test), "the sheet 'S2' was read, and not 'S1'");
    ASSERT_HAS(words_of(test), "cells beside the table were not read in 1 row");
}
END_TEST

TEST_MAIN(ONCE(formulas_that_were_never_calculated_are_refused),
          ONCE(a_calculated_zero_is_a_reading), ONCE(an_uncalculated_summary_does_no_harm),
          ONCE(a_merged_cell_holds_for_its_range),
          ONCE(dates_from_1904_stay_so_after_excels_extension),
          ONCE(a_sheet_of_plain_rows_outranks_its_summary))
