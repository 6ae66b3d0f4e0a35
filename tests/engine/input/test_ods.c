#include "tests/support/containers.h"
#include "tests/support/tables.h"

#define TEXT(words) "<table-cell value-type='string'><p>" words "</p></table-cell>"
#define NUMBER(value) "<table-cell value-type='float' value='" value "'><p>rounded</p></table-cell>"
#define ROW(cells) "<table-row>" cells "</table-row>"
#define LOG_HEADER ROW(TEXT("time") TEXT("length_um"))

static void put_ods(const char *rows)
{
    const char *content =
        format("<document-content><style name='h'><table-properties display='false'/></style>"
               "<table name='Old' style-name='h'>" LOG_HEADER "</table><table name='New'>%s"
               "<table-row number-rows-repeated='1048000'><table-cell "
               "number-columns-repeated='16384'/></table-row>"
               "</table></document-content>",
               rows);
    put_zip("d", (Source[]){source_from_text("content.xml", content), {0}});
}

START_TEST(repeats_spans_and_comments)
{
    put_ods("<table-row number-rows-repeated='2'><table-cell/></table-row>" ROW(
        TEXT("fea<span>tu</span>re") TEXT("nominal</p><p>(mm)") TEXT("measured<s/>(mm)"))
                ROW("<table-cell value-type='string' "
                    "number-rows-spanned='3'><annotation><p>worn</p></"
                    "annotation><p>a</p></table-cell>"
                    "<table-cell value-type='float' value='5' "
                    "number-columns-repeated='2'/>") "<table-row "
                                                     "number-rows-repeated='"
                                                     "2'><covered-table-cell/"
                                                     ">" NUMBER("5") NUMBER("5.003") "</"
                                                                                     "table-"
                                                                                     "row>");
    ASSERT_NEAR(value_of(run_ok("dimensions", "data = d"), "error.a"), 2, 1e-9);
    ck_assert_uint_eq(table_of("dimensions", "data", "").lines[2], 6);
}
END_TEST

START_TEST(times_and_dates)
{
    const char *const cells[][2] = {
        {"time-value='PT00H00M00S'", "time-value='PT36H00M01.5S'"},
        {"time-value='PT1106280H00M00S'", "time-value='PT1106316H00M01.5S'"},
        {"date-value='2026-03-14'", "date-value='2026-03-15T12:00:01.5'"}};
    put_ods(format(LOG_HEADER ROW("<table-cell %s/>" NUMBER("1"))
                       ROW("<table-cell %s/>" NUMBER("2")),
                   cells[_i][0], cells[_i][1]));
    const double *times = table_of("thermal", "data", "").columns[0].numbers;
    ASSERT_NEAR(times[1] - times[0], 36 * HOUR + 1.5, 1e-6);
}
END_TEST

static const char *const REFUSED[][2] = {
    {ROW(TEXT("0:00") "<table-cell formula='of:=1/0' value-type='float' "
                      "value='0'><p>#DIV/0!</p></table-cell>"),
     "d:2: '#DIV/0!'"},
    {ROW(TEXT("0:00") "<table-cell formula='of:=B1'/>"), "never calculated"},
    {ROW("<table-cell value='1' number-columns-repeated='1001'/>"), "limit of 1,000 columns"},
    {"<table-row number-rows-repeated='99999999999'>" TEXT("0:00") NUMBER("1") "</table-row>",
     "limit of 16 million rows"},
    {"<table-row>", "not well-formed"},
};

START_TEST(doubtful_sheets_are_refused)
{
    put_ods(format(LOG_HEADER "%s", REFUSED[_i][0]));
    ASSERT_HAS(refusal("thermal", "data = d"), REFUSED[_i][1]);
}
END_TEST

START_TEST(a_percentage_is_read_as_it_is_shown)
{
    put_ods(ROW(TEXT("check") TEXT("value"))
                ROW(TEXT("a") "<table-cell value-type='percentage' value='0.85'/>"));
    ASSERT_NEAR(value_of(run_ok("checklist", "data = d"), "check.a"), 85, 1e-12);
    put_workbook("d", "",
                 (const char *[]){text_replace(arena, sheet_of_csv("check,value,unit\na,0.85,%"),
                                               "><v>0.85", " s='4'><v>0.85")},
                 1);
    ASSERT_NEAR(value_of(run_ok("checklist", "data = d"), "check.a"), 85, 1e-12);
}
END_TEST

TEST_MAIN(ONCE(repeats_spans_and_comments), TIMES(times_and_dates, 3),
          EACH(doubtful_sheets_are_refused, REFUSED), ONCE(a_percentage_is_read_as_it_is_shown))
