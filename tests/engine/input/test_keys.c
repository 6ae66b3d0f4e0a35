/* What a file or its campaign says about columns, units and rows. */
#include "tests/support/tables.h"

enum { TIME, LENGTH };

/* A file, the keys for it, and words that its notes must hold. Each has 1.5 um and, ten minutes
 * later, -2.5 um. */
static const char *const LOGS[][3] = {
    {"0\t21\t1.5\n10\t22\t-2.5\n", "header = time_min, -, length_um", ""},
    {"0;1,5;a\n10;-2,5;b;c\n", "header = time_min, length_um", "beside the table"},
    {"0,0 1,5\n10,0 -2,5\n", "header.data = time_min, length_um", ""},
    {"Logger 7\n0,1.5\n10,-2.5,door\n", "header = time (min), length (um)", "'Logger 7'"},
    {"t [min],y1\n0,1.5\n10,-2.5\n", "header = time, length_um", "'t [min],y1'"},
    {"2026-03-14 23:55:00 1.5\n2026-03-15 00:05:00 -2.5\n", "header = date, time, length_um", ""},
    {"time_s,length\n0,3\n600,-5\n", "unit.length = 0.5 um", ""},
    {"time_s,length\n0,-3\n600,5\n", "unit.length = -500 nm", ""},
    {"time_min,length_um,Probe No.\n0,1.5,1\n0,9,2\n10,-2.5,1.0\n", "where.probe no. = 1",
     "1 left out"},
    {"ch,time,length\n,min,um\nA,0,1.5\nB,5,x\na,10,-2.5\n", "where.data.ch = A", "ch is 'A'"},
    {"time_min,length_um,valid\n0,1.5,1\n5,9.9E37,0\n7,7.5,FALSE\n10,-2.5,1\n", "", ""},
    {"time_min,length_um\n0,1.5\n1,Bad\n2,No Data\n3,***\n10,-2.5\n", "", ""},
    {"time_min,length_um\n0,1.5\n10,-2.5\nMean,-0.5\nStd. dev.,2.83\n", "", "'Mean', 'Std. dev.'"},
    {"\"Time\n(min)\",\"Length\r\n(um)\"\n0,1.5\n10,-2.5\n", "", ""},
    {"\"a lone mark\ntime_min,length_um\n0,1.5\n10,\"-2.5\"\n", "", "1 line above"},
    {"Time,Spindle\n(min),growth (um)\n0,1.5\n10,-2.5\n", "column.length = Spindle growth", ""},
    {"time,length_(microns)\n2021/06/13-20:05:00,1.5\n2021/06/13-20:15:00,-2.5\n", "", ""},
    {"Date,Time,length_um\n03/04/2026,23:55,1.5\n04/04/2026,00:05,-2.5\n", "", ""},
    {"Date,Time,length_um\n2026-03-14,23:55,1.5\n2026-03-14,00:05,-2.5\n", "", ""},
    {"Date,Time,length_um\n2026-03-14,23:55,1.5\n,00:05,-2.5\n", "", ""},
    {"Date,Time,length_um\n2026-03-14,23:55:00,1.5\n2026-03-14,24:05:00,-2.5\n", "", ""},
    {"Date,Clock,t,length_um\n2026-03-14,23:55,0:05:00,1.5\n2026-03-15,00:05,0:15:00,-2.5\n",
     "column.time = t", ""},
    {"Date,time,length_um\n2026-03-14,0:00:00,1.5\n2026-03-15,0:10:00,-2.5\n", "",
     "read as elapsed"},
    {"Date,time,length_um\n2026-03-14,23:55:00,1.5\n2026-03-15,24:05:00,-2.5\n", "",
     "read as elapsed"},
    {"time_min,length_um\n0,1.5\n10,-2.5\nEnd of log\nOperator:,B\n", "", "2 rows below the table"},
    {"Day,Time,length_um\nMonday,23:55,1.5\nTuesday,00:05,-2.5\n", "", ""},
    {"Date       Time     length_um\n14.03.2026 23:55:00 1.5\n15.03.2026 00:05:00 -2.5\n", "", ""},
};

START_TEST(each_log_gives_the_same_table)
{
    put_file("d", LOGS[_i][0]);
    Table table = table_of("thermal", "data", LOGS[_i][1]);
    ck_assert_uint_eq(table.rows, 2);
    ASSERT_NEAR(table.columns[TIME].numbers[1] - table.columns[TIME].numbers[0], 600, 1e-9);
    ASSERT_NEAR(table.columns[LENGTH].numbers[0], 1.5 * UM, 1e-15);
    ASSERT_NEAR(table.columns[LENGTH].numbers[1], -2.5 * UM, 1e-15);
    ASSERT_HAS(text_join(arena, table.notes, "\n"), LOGS[_i][2]);
}
END_TEST

START_TEST(dates_beside_the_times_count_whole_days)
{
    static const char *const dates[][3] = {{"Date", "2026-03-14", "2026-03-16"},
                                           {"Fecha", "14/03/2026", "16/03/2026"},
                                           {"Date", "46095", "46097"},
                                           {"Date", "20260331", "20260402"},
                                           {"Day", "1", "3"}};
    put_file("d", format("%s,Time,length_um\n%s,08:00,1\n%s,09:00,2\n", dates[_i][0], dates[_i][1],
                         dates[_i][2]));
    Table table = table_of("thermal", "data", "");
    ASSERT_NEAR(table.columns[TIME].numbers[1] - table.columns[TIME].numbers[0], 49 * HOUR, 0);
    ck_assert_uint_eq(table.unused.count, 0);
}
END_TEST

/* A heading, a key, and one count in um. */
static const struct {
    const char *heading, *key;
    double count;
} FACTORS[] = {
    {"Error x0.001 mm", "", 1},
    {"Error in 1/1000 mm", "", 1},
    {"Error (0.0001 in)", "", 2.54},
    {"Error (0.0001 in)", "unit.length = in", 2.54},
    {"Error (x0.001 mm)", "unit.length = um", 1},
    {"Error [0,01 mm]", "", 10},
    {"Error (mm) × 10⁻³", "", 1},
    {"Error (10^-4 in)", "", 2.54},
    {"Error (1e-3 mm)", "", 1},
    {"Error [mm/100]", "", 10},
    {"error_0.1um", "", 0.1},
    {"Error (10 nm)", "", 0.01},
    {"Error (0.5 µm)", "", 0.5},
    {"Error x0.001", "unit.length = mm", 1},
    {"Error x0.001", "unit.length = um", 1},
    {"Error in 1/100", "unit.length = mm", 10},
    {"Error x1000 mm", "unit.length = 0.001 mm", 1},
    {"Error (thou)", "", 25.4},
    {"Error in µin", "", 0.0254},
    {"Error_cm", "", 10000},
    {"Probe 2 mm", "", 1000},
    {"Probe X2 (um)", "", 1},
    {"Growth at 0.1 mm", "", 1000},
    {"Gauge (100 mm)", "unit.length = um", 1},
    {"ch1_um", "", 1},
};

START_TEST(a_factor_in_a_heading_is_applied)
{
    put_file("d", format("time_min;%s\n0;3\n", FACTORS[_i].heading));
    Table table = table_of("thermal", "data",
                           format("column.length = %s\n%s", FACTORS[_i].heading, FACTORS[_i].key));
    ASSERT_NEAR(table.columns[LENGTH].numbers[0] / UM, 3 * FACTORS[_i].count, 1e-9);
}
END_TEST

START_TEST(a_factor_may_stand_in_the_row_of_units)
{
    put_file("d", "time,length\nmin,1/1000 mm\n0,3\n");
    ASSERT_NEAR(table_of("thermal", "data", "").columns[LENGTH].numbers[0], 3 * UM, 1e-15);
}
END_TEST

/* A file, its keys, what the message must say, and a key that it must not name. */
static const char *const REFUSED[][4] = {
    {"0\t21\t1.5\n10\t22\t2.5\n", "", "d:1: the numbers here have no header", "column."},
    {"Logger 7\n0,1.5\n10,2.5\n", "", "`header = time_min, length_um`", "column."},
    {"t,growth\n0,1.5\n", "", "`column.time = its heading`", "header ="},
    {"time_min\n0\n", "", "add such a column", "column."},
    {"time_min,probe\n0,1\n", "column.length = probe", "`unit.length = ...`", "head it like"},
    {"time_min,\x92\xB7\x82\xB3\n0,1\n", "column.length = 長さ", "`encoding = ", "column.length"},
    {"0,1.5\n", "header = time_min, growth_um", "names no column 'length'", "column."},
    {"0,a,1.5\n", "header = time_min, length_um", "no row has numbers where", "column."},
    {"t_s,l_um\n0,1.5\n", "header = time_min, length_um", "both min and s", "column."},
    {"0,1.5\n5,2,5\n", "header = time_min, length_um", "d:2: the row has more numbers", "column."},
    {"time_min,length x1000 mm\n0,1\n", "", "factor in the heading of 'length' is ambiguous",
     "column."},
    {"time_min,length x0.001\n0,1\n", "", "the factor 0.001 but no unit", "column."},
    {"time_min,length (2 um)\n0,1\n", "unit.length = um", "both 2 um and um", "column."},
    {"time_min,length_um\n0,1\n", "unit.length = 2.5 um", "both um and 2.5 um", "column."},
    {"time_min,length\n0,1\n", "unit.length = 0 um", "not a known unit", "column."},
    {"time_min,length_um\n0,1\n", "where.probe = 1", "no column 'probe' to choose rows by",
     "column."},
    {"ch,time_min,length_um\nA,0,1\nB,0,1\n", "where.ch = C", "one of 'A', 'B'", "column."},
    {"time_min,length_um\n0,1\n", "where = 1", "names no column", "column."},
    {"time_min,length_um\n0,1\nSecond run\n0,2\n", "", "d:3: 'Second run'", "column."},
    {"time_min,length_um,valid\n0,1,0\n", "", "or a `valid` of 0", "column."},
    {"time_min,length_um\n0,1\n5,max\n", "", "'max' in column 2", "column."},
    {"time_min,length_um\n0,1\n5 min,2\n", "", "'5 min' in column 1", "column."},
    {"time_min,length_um\n0,1\ntime_min,length_um\n0,2\n", "", "d:3: the header is repeated",
     "column."},
    {"series,time_min,length_um\na,0,1\n,5,2\n,10,3\n", "",
     "d:3: 2 readings from here on have no series", "column."},
    {"date,time,length_um\n2026-03-14,08:00,1\nlater,09:00,2\n", "", "'later' is not a date",
     "column."},
    {"<?xml version='1.0'?><Workbook/>", "", "save it as .xlsx", "column."},
};

START_TEST(the_advice_fits_the_fault)
{
    const char *message = refusal_of("thermal", REFUSED[_i][0], REFUSED[_i][1]);
    ASSERT_HAS(message, REFUSED[_i][2]);
    ASSERT_LACKS(message, format("`%s", REFUSED[_i][3]));
}
END_TEST

START_TEST(unused_columns_reach_the_report)
{
    const char *words = words_of(
        run_on("dimensions", "feature,,,nominal_mm,measured_mm,Gauge\na,,x,1,1.001,G7\n", ""));
    ASSERT_HAS(words, "d: the columns 3, 'Gauge' were not used.");
}
END_TEST

START_TEST(a_name_in_an_assumed_encoding_gets_a_note)
{
    const char *text = "feature,nominal_mm,measured_mm\n\xBF\xD7\xBE\xB6,10,10.001\n";
    ASSERT_HAS(words_of(run_on("dimensions", text, "")), "encoding was assumed");
    const TestRecord *test = run_on("dimensions", text, "encoding = GBK");
    ASSERT_NEAR(value_of(test, "error.孔径"), 1, 1e-9);
    ASSERT_LACKS(words_of(test), "encoding");
    ASSERT_LACKS(
        words_of(run_on("dimensions", "feature,nominal_mm,measured (\xB5m)\na,1,1001\n", "")),
        "encoding");
}
END_TEST

START_TEST(so_does_a_name_in_the_campaign)
{
    const char *text = "feature,nominal_mm,measured_mm\na,10,10.001\n";
    ASSERT_HAS(words_of(run_on("dimensions", text, "title = Dvo\xF8\xE1k")),
               "c.ini: its encoding was assumed");
    ASSERT_LACKS(words_of(run_on("dimensions", text, "limit.error.a = \xB1 2 \xB5m")), "encoding");
}
END_TEST

/* The short cut for plain rows must see the column too. */
START_TEST(invalid_points_of_a_scan_are_missing)
{
    shell_ok("printf 'x_mm,y_mm,z_um,valid\\n' > d; for i in 1 2 3 4 5 6; do echo $i.5,0,$i,$((i "
             "%% 2)); done >> d");
    Table table = table_of("cubic", "surface", "");
    ck_assert(table.rows == 3 && table.missing == 3 && !table.unused.count);
    ASSERT_NEAR(table.columns[2].numbers[2], 5 * UM, 1e-15);
}
END_TEST

/* Each has "Bore 1" with an error of 2 um. */
static const char *const ALIGNED[] = {
    "feature   nominal_mm  measured_mm  before_mm\nBore 1    10.000      10.002\n",
    "feature   nominal_mm  measured_mm\nBore 1        10.000       10.002\n",
    "   feature  nominal_mm  measured_mm\n    Bore 1      10.000       10.002\n",
    ("Gauge no  feature  nominal (mm)  measured (mm)\n-------------------------\n          Bore 1  "
     " "
     "10.000        10.002\n"),
    "# feature  nominal_mm  measured_mm\n  Bore 1   10.000      10.002\n",
    "feature nominal_mm measured_mm\n\"Bore 1\" 10.000 10.002\n",
    "feature  nominal_mm  measured_mm  t1 t2\n\"Bore 1\" 10 10.002 20 21\n",
};

START_TEST(a_name_with_a_blank_is_read_by_its_position)
{
    ASSERT_NEAR(value_of(run_on("dimensions", ALIGNED[_i], ""), "error.Bore 1"), 2, 1e-9);
}
END_TEST

START_TEST(rows_that_do_not_line_up_are_refused)
{
    ASSERT_HAS(refusal_of("dimensions",
                          "feature  nominal_mm  measured_mm  dev    out  by\nPin 12   12.000      "
                          "12.100       0.1             <<<\n",
                          ""),
               "d:2: blanks do not show");
    ASSERT_HAS(refusal_of("dimensions", "feature nominal_mm measured_mm\nBore 1 10.0 10.002\n", ""),
               "d:2: blanks do not show");
    ASSERT_HAS(
        refusal_of("dimensions",
                   "feature   nominal_mm  measured_mm  before_mm\nBore 1      10.000      10.002\n",
                   ""),
        "d:2: blanks do not show");
}
END_TEST

START_TEST(diameters_and_degrees_with_their_signs)
{
    const TestRecord *test =
        run_on("dimensions",
               "feature;nominal;measured;unit\nbore;Ø10;⌀ 10,002;mm\nslope;30°;30°00'36\";deg\n",
               "limit.error.slope = +/- 0°01'");
    ASSERT_NEAR(value_of(test, "error.bore"), 2, 1e-9);
    ASSERT_NEAR(value_of(test, "error.slope"), 0.01, 1e-9);
    ASSERT_NEAR(metric_of(test, "error.slope")->upper, 1.0 / 60, 1e-12);
    ASSERT_HAS(refusal_of("dimensions", "feature,nominal_mm,measured_mm\na,30°,30°1'\n", ""),
               "an angle among lengths");
}
END_TEST

START_TEST(one_name_in_two_spellings_is_one_feature)
{
    const TestRecord *test = run_on(
        "dimensions", "feature,nominal_mm,measured_mm\nHo\u0308he,1,1.002\nH\u00F6he,1,1.004\n",
        "limit.error.H\u00F6he = +/- 2.5 um");
    ASSERT_NEAR(value_of(test, "error.H\u00F6he"), 3, 1e-9);
    ck_assert_int_eq(test->verdict, VERDICT_FAIL);
}
END_TEST

TEST_MAIN(EACH(each_log_gives_the_same_table, LOGS),
          TIMES(dates_beside_the_times_count_whole_days, 5),
          EACH(a_factor_in_a_heading_is_applied, FACTORS),
          ONCE(a_factor_may_stand_in_the_row_of_units), EACH(the_advice_fits_the_fault, REFUSED),
          ONCE(unused_columns_reach_the_report), ONCE(a_name_in_an_assumed_encoding_gets_a_note),
          ONCE(so_does_a_name_in_the_campaign), ONCE(invalid_points_of_a_scan_are_missing),
          EACH(a_name_with_a_blank_is_read_by_its_position, ALIGNED),
          ONCE(rows_that_do_not_line_up_are_refused), ONCE(diameters_and_degrees_with_their_signs),
          ONCE(one_name_in_two_spellings_is_one_feature))
