/* Tables that could be misread give an error or a note, and their ordinary neighbours neither. */
#include "engine/input/read.h"
#include "tests/support/containers.h"

static const ColumnSpec COLUMNS[] = {{"name", COLUMN_TEXT, .sparse = true},
                                     {"size", COLUMN_NUMBER, .unit = "mm"},
                                     {"tilt", COLUMN_NUMBER, .unit = "deg", .optional = true},
                                     {0}};

static const char *outcome_of(Source source, TableOptions options)
{
    Table table;
    Error error;
    if (!table_read(arena, &source, COLUMNS, &options, &table, &error)) {
        return format("error: %s", error.text);
    }
    return table.notes.count ? format("note: %s", table.notes.items[0]) : "clean";
}

static const char *const OUTCOMES[][2] = {
    {"name,size_mm,tilt_mdeg\na,1,2\n", "error: the heading 'tilt_mdeg' has the unknown unit"},
    {"name,size_mm,tilt_date\na,1,2\n", "note: the column 'tilt_date' was not read"},
    {"name,size_mm,tilt_mdeg,tilt_deg\na,1,2000,2\n", "clean"},
    {"name,size_mm,tilt_arc-sec\na,1,2\n", "clean"},
    {"name,size_mm,tilt_microrad\na,1,2\n", "clean"},
    {"No,name,size_mm\n#1,a,1.5\n2,b,1.5\n", "error: this is ambiguous, as it may be a comment"},
    {"#,name,size_mm\n#1,a,1.5\n2,b,1.5\n", "error: this is ambiguous, as it may be a comment"},
    {"name,size_mm\na,1.5\n# 3,1.5\n", "note: # made a comment of 1 row of readings, from line 3"},
    {"size_mm,name\n1.5,a\n#2.5,b\n", "note: # made a comment of 1 row"},
    {"name,size_mm\na,1.5\n# door opened, 5 min\nb,2\n", "clean"},
    {"No,name,size_mm\n1,a,1.5\n#paused at 3, door open, resumed\n", "clean"},
    {"name,size_mm,comment\na,10,025\n", "error: '10,025' is ambiguous"},
    {"name,size_mm,comment\na,1.5,\nb,-10,25\n", "note: '-10,25' in line 3 was read as two cells"},
    {"name,size_mm,temp\na,10,025\n", "note: '10,025' in line 2"},
    {"name,size_mm,temp\na,10,20\nb,11,0\n", "clean"},
    {"name,size_mm,serial\na,10,001\nb,10.5,002\n", "clean"},
    {"name,size_mm,temp\na,1.25,20\nb,1.2", "note: the last row, in line 3, has 2 of 3 cells"},
    {"name,size_mm,comment\na,1.25\nb,1.2", "clean"},
    {"name;size_um\na;10.020\nb;501\n", "error: '10.020' is ambiguous"},
    {"name;size_um\na;10.020\nb;2.500\n", "note: the point in '10.020'"},
    {"name;size_um\na;10.020\nb;501\nc;0.125\n", "clean"},
    {"name;size_um\na;1,234\nb;501\n", "clean"},
    {"name,size_um\na,10.020\nb,501\n", "clean"},
};

START_TEST(doubts_are_voiced)
{
    ASSERT_HAS(outcome_of(source_from_text("t.csv", OUTCOMES[_i][0]), (TableOptions){0}),
               OUTCOMES[_i][1]);
}
END_TEST

static const char *const HEADINGS[][2] = {
    {"size (ft)", "error: column 'size' has the unknown unit 'ft' and is also said to be in um"},
    {"probe_pm", "error: column 'size' has the unknown unit 'pm'"},
    {"Size (raw)", "clean"},
    {"probe (ch 1)", "clean"},
};

START_TEST(the_campaign_gives_a_unit_but_overrules_none)
{
    const ColumnOptions columns[] = {{0}, {HEADINGS[_i][0], unit_named("um")}, {0}};
    ASSERT_HAS(outcome_of(source_from_text("t.csv", format("name,%s\na,1\n", HEADINGS[_i][0])),
                          (TableOptions){.columns = columns}),
               HEADINGS[_i][1]);
}
END_TEST

START_TEST(a_workbook_notes_a_commented_row)
{
    put_workbook("t.xlsx", "", (const char *[]){sheet_of_csv("name,size_mm\na,1\n# 3,2")}, 1);
    ASSERT_HAS(outcome_of((Source){.path = "t.xlsx"}, (TableOptions){0}), "note: # made a comment");
}
END_TEST

#define RTL(targets, deviation)                                                                    \
    "HEADER::\nTARGET DATA::\nTarget-count: 2\nTargets :\n" targets "\nFlags: 0 0 2 0\nRUNS::\n"   \
    "Run-count: 1\nDEVIATIONS::\n1 1 0\n1 2 " deviation "\nEOF::\n"

START_TEST(an_rtl_file_has_one_decimal_mark)
{
    const ColumnSpec columns[] = {
        {"target", COLUMN_NUMBER, .unit = "mm"}, {"deviation", COLUMN_NUMBER, .unit = "um"}, {0}};
    Table table;
    Error error;
    Source source = source_from_text("t.rtl", RTL("0,000 50,500", "-1,250"));
    ck_assert(table_read(arena, &source, columns, &(TableOptions){0}, &table, &error));
    ASSERT_NEAR(table.columns[0].numbers[1], 50.5, 0);
    ASSERT_NEAR(table.columns[1].numbers[1], -1.25 * UM, 1e-15);
    source = source_from_text("t.rtl", RTL("0 1,000", "1.5"));
    ck_assert(!table_read(arena, &source, columns, &(TableOptions){0}, &table, &error));
    ASSERT_HAS(error.text, "'1,000' is ambiguous");
}
END_TEST

TEST_MAIN(ONCE(a_workbook_notes_a_commented_row), ONCE(an_rtl_file_has_one_decimal_mark),
          EACH(doubts_are_voiced, OUTCOMES),
          EACH(the_campaign_gives_a_unit_but_overrules_none, HEADINGS))
