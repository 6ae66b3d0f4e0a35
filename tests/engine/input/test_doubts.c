/* Tables that could be misread give an error or a note, and their ordinary neighbours neither. */
#include "engine/input/table.h"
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
};

START_TEST(doubts_are_voiced)
{
    ASSERT_HAS(outcome_of(source_from_text("t.csv", OUTCOMES[_i][0]), (TableOptions){0}),
               OUTCOMES[_i][1]);
}
END_TEST

static const char *const HEADINGS[][2] = {
    {"size (mil)", "error: column 'size' has the unknown unit 'mil' and is also said to be in um"},
    {"probe_thou", "error: column 'size' has the unknown unit 'thou'"},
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

TEST_MAIN(EACH(doubts_are_voiced, OUTCOMES),
          EACH(the_campaign_gives_a_unit_but_overrules_none, HEADINGS))
