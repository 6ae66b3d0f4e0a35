#include "engine/input/read.h"
#include "tests/support/support.h"

static const ColumnSpec COLUMNS[] = {
    {"time", COLUMN_TIME, .unit = "min"}, {"length", COLUMN_NUMBER, .unit = "um"}, {0}};

static bool read_text(const char *text, TableOptions options, Table *table, Error *error)
{
    Source source = source_from_text("log.csv", text);
    return table_read(arena, &source, COLUMNS, &options, table, error);
}

/* Each holds 1.5 um and, ten minutes later, -2.25 um. */
static const char *const SPELLINGS[] = {
    "time_min,length_um\n0,1.5\n10,-2.25\n",
    "\uFEFFTime (min);Length (µm)\r\n0;1,5\r\n10;-2,25",
    "LENGTH [MM]\tTIME [S]\r1.5e-3\t0\r\u22120.00225\t600\r",
    ("Log of machine 7\n\n# a comment, with commas\n,,\nnote,time/min,length/nm\n\"a, "
     "\"\"b\"\"\",0,1500\n,,\n\"two\nlines\", 10 , -2250 \n"),
    "sep=|\ntime|length\n(min)|[um]\n0|1.5\n10|-2.25\n",
    "  time (min)   length (um)\n   0   1.5\n  10\t-2.25\n\x1A",
    "# time_min length_um\n0 1.5\n10 -2.25\n",
    "time in min,length in \xB5m,\n0,\"1,5\",\n10,\"-2,25\",\n",
    "time,length_um\n23:55,1.5\n00:05,-2.25\n",
    "time length_um\n14.03.2026 23:55:00 1.5\n15.03.2026 00:05:00 -2.25\n",
    "time,length_um\n03/04/2026 1:00 PM,1.5\n03/04/2026 1:10 PM,-2.25\n",
    "time,length_um\n03/12/2026 23:55,1.5\n03/13/2026 00:05,-2.25\n",
    "time_min,length_um\n0,1.5\n3,\n4,NaN\n#N/A,3\n5\n10,-2.25\n",
    "time (mm:ss),length_um\n55:30.5,1.5\n65:30.5,-2.25\n",
    "time,length\nmin:sec,um\n0:00,1.5\n10:00,-2.25\n",
    "time (mm:ss),length_um\n00:05:00,1.5\n00:15:00,-2.25\n",
    "time (hh:mm),length_um\n0:00,1.5\n0:10,-2.25\n",
    "time_min,length_um\n0:00:00,1.5\n0:10:00,-2.25\n",
    "time,length_um\n14/03/26 23:55,1.5\n15/03/26 00:05,-2.25\n",
    "time,length_um\n04-03-26 22:00,1.5\n04-03-26 22:10,-2.25\n",
    "time [min.],length（µm）\n0,1.5\n10,-2.25\n",
    "\"time, min\",\"length, um\"\n0,1.5\n10,-2.25\n",
};

START_TEST(every_spelling_gives_the_same_table)
{
    Table table;
    Error error;
    ck_assert_msg(read_text(SPELLINGS[_i], (TableOptions){0}, &table, &error), "%s", error.text);
    ck_assert_uint_eq(table.rows, 2);
    ck_assert_uint_eq(table.missing, strstr(SPELLINGS[_i], "NaN") ? 4 : 0);
    ASSERT_NEAR(table.columns[0].numbers[1] - table.columns[0].numbers[0], 600, 1e-9);
    ASSERT_NEAR(table.columns[1].numbers[0], 1.5 * UM, 1e-15);
    ASSERT_NEAR(table.columns[1].numbers[1], -2.25 * UM, 1e-15);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"", "holds no table"},
    {"time_min,length_um\n", "log.csv:1: there is no complete row"},
    {"title\ntime_min,lenght_um\n0,1\n",
     "log.csv:2: there is no column 'length' among 'time_min', 'lenght_um'"},
    {"time_min,length\n0,1\n", "log.csv:1: column 'length' has no unit"},
    {"time_min,length (ft)\n0,1\n", "unknown unit 'ft'"},
    {"time_min,length_deg\n0,1\n", "must be a length"},
    {"time_min,length_um\nmin,mm\n0,1\n", "both um and mm"},
    {"time_min,length_um,length_mm\n0,1,2\n", "columns 2 and 3 could both be"},
    {"time_min,length_um\n0,1\n5,abc\n", "log.csv:3: 'abc' in column 2 (length) is not a number"},
    {"time_min,length_um\n0,9.9E37\n", "too large"},
    {"time_min,length_um\n0,1,5\n", "log.csv:2: the row has 3 cells"},
    {"time_min\tlength_um\n0\t1,234\n", "log.csv:2: '1,234' is ambiguous"},
    {"time_min;length_um\n1.200;2,5\n", "'2,5' is ambiguous"},
    {"time,length_um\n03/04/2026 23:00,1\n04/04/2026 01:00,2\n", "'03/04/2026 23:00' is ambiguous"},
    {"time_min,length_um\n0,1\n10:00,2\n", "unlike the times above"},
    {"time_min,length_um\n0,\"1\n5,2\n", "log.csv:2: a quoted cell is never closed"},
    {"note time_min length_um\n0 1\n", "blanks do not show"},
    {"time [min],length_um\n0:00,1\n5:00,2\n", "'0:00' in column 1 (time) is ambiguous"},
    {"time (mm:ss),length_um\n25:00:00,1\n", "has hours"},
    {"time,length_um\n26/03/04 23:55,1\n26/03/05 00:05,2\n", "date_order = year-first"},
    {"time,length_um\nnoon,1\n", "2026-03-14 22:05:00"},
    {"time_min,length_um\nmin,ft\n0,1\n", "'ft' and is also said to be in um"},
    {"time_min,length_um\n0,1\n#REF!,2\n", "log.csv:3: '#REF!' in column 1"},
};

START_TEST(doubtful_tables_are_refused_with_the_cause)
{
    Table table;
    Error error;
    ck_assert(!read_text(REFUSED[_i][0], (TableOptions){0}, &table, &error));
    ASSERT_HAS(error_message(arena, &error), REFUSED[_i][1]);
    ASSERT_HAS(error.text, "; ");
}
END_TEST

START_TEST(options_settle_what_the_file_leaves_open)
{
    Table table;
    Error error;
    const ColumnOptions columns[] = {{"時間", NULL}, {"長さ", unit_named("um")}};
    TableOptions options = {columns, .encoding = "Shift-JIS", .decimal = DECIMAL_POINT,
                            .date_order = DATES_MONTH_FIRST};
    ck_assert_msg(
        read_text("\x8E\x9E\x8A\xD4\t\x92\xB7\x82\xB3\n03/04/2026\t1,234\n04/04/2026\t2\n", options,
                  &table, &error),
        "%s", error.text);
    ASSERT_NEAR(table.columns[0].numbers[1] - table.columns[0].numbers[0], 31 * DAY, 0);
    ASSERT_NEAR(table.columns[1].numbers[0], 1.234, 1e-12);
}
END_TEST

START_TEST(the_year_may_come_first)
{
    Table table;
    Error error;
    ck_assert(read_text("time,length_um\n26/03/14 22:05,1\n26/03/15 00:05,2\n",
                        (TableOptions){.date_order = DATES_YEAR_FIRST}, &table, &error));
    ASSERT_NEAR(table.columns[0].numbers[0], 1773525900, 0);
    ASSERT_NEAR(table.columns[0].numbers[1], 1773525900 + 2 * HOUR, 0);
}
END_TEST

/* Line ends and characters fall across the reader's chunks. */
START_TEST(long_files_read_whole_in_every_encoding)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "UTF-32"};
    Text *text = text_create(arena);
    text_add(text, "time_s,note,length_um\r\n");
    for (int i = 0; i < 30000; i++) {
        text_add(text, "%d,é𝄞,%d\r\n", i, i % 7);
    }
    put_file("plain.csv", text->data);
    shell_ok("iconv -f UTF-8 -t %s plain.csv > log.csv", encodings[_i]);
    Table table;
    Error error;
    ck_assert_msg(table_read(arena, &(Source){.path = "log.csv"}, COLUMNS, &(TableOptions){0},
                             &table, &error),
                  "%s", error.text);
    ck_assert_uint_eq(table.rows, 30000);
    ck_assert_uint_eq(table.lines[29999], 30001);
    ASSERT_NEAR(table.columns[0].numbers[29999], 29999, 0);
}
END_TEST

/* After the first rows the reader takes a short cut, which must not let anything slip. */
START_TEST(odd_rows_among_plain_ones_are_still_seen)
{
    static const ColumnSpec specs[] = {
        {"x", COLUMN_NUMBER, .unit = "mm"}, {"z", COLUMN_NUMBER, .unit = "um"}, {0}};
    static const char *const tails[][2] = {{"4.5,7,\n5.5, 7,5e0\n6.5,x,6\n7.5,7,-7\n", NULL},
                                           {"9.9E37,7,4\n", "too large"},
                                           {"4,5,7,4\n", "has 4 cells"},
                                           {"4.5,7,4x\n", "not a number"}};
    Source source = source_from_text(
        "s.csv", format("z_um,spare,x_mm\n1.5,7,1\n2.5,7,2\n3.5,7,3\n%s", tails[_i][0]));
    Table table;
    Error error;
    bool read = table_read(arena, &source, specs, &(TableOptions){0}, &table, &error);
    ck_assert(read == !tails[_i][1]);
    if (!read) {
        ASSERT_HAS(error.text, tails[_i][1]);
        ck_assert_uint_eq(error.line, 5);
        return;
    }
    ck_assert(table.rows == 6 && table.missing == 1 && table.lines[5] == 8);
    ASSERT_NEAR(table.columns[0].numbers[5], -7, 0);
    ASSERT_NEAR(table.columns[1].numbers[3], 5.5 * UM, 1e-15);
}
END_TEST

TEST_MAIN(TIMES(odd_rows_among_plain_ones_are_still_seen, 4),
          EACH(every_spelling_gives_the_same_table, SPELLINGS),
          EACH(doubtful_tables_are_refused_with_the_cause, REFUSED),
          ONCE(options_settle_what_the_file_leaves_open), ONCE(the_year_may_come_first),
          TIMES(long_files_read_whole_in_every_encoding, 4))
