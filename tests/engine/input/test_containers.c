/* Workbooks and the files of surface instruments. */
#include "engine/input/read.h"
#include "tests/support/containers.h"

static const ColumnSpec LOG[] = {
    {"time", COLUMN_TIME, .unit = "min"}, {"length", COLUMN_NUMBER, .unit = "um"}, {0}};
static const ColumnSpec SURFACE[] = {{"x", COLUMN_NUMBER, .unit = "mm"},
                                     {"y", COLUMN_NUMBER, .unit = "mm"},
                                     {"z", COLUMN_NUMBER, .unit = "um"},
                                     {0}};
static const ColumnSpec TRACE[] = {
    {"x", COLUMN_NUMBER, .unit = "mm"}, {"z", COLUMN_NUMBER, .unit = "um"}, {0}};

static Table must_read(const char *path, const ColumnSpec *columns, TableOptions options)
{
    Table table;
    Error error;
    ck_assert_msg(table_read(arena, &(Source){.path = path}, columns, &options, &table, &error),
                  "%s: %s", path, error.text);
    return table;
}

static const char *why_not(const char *path, const ColumnSpec *columns, TableOptions options)
{
    Table table;
    Error error;
    ck_assert(!table_read(arena, &(Source){.path = path}, columns, &options, &table, &error));
    return error_message(arena, &error);
}

#define STRINGS                                                                                    \
    "<si><r><t>時</t></r><r><rPr><b/></rPr><t>間</t></r><rPh><t>ジカン</t></rPh></"           \
    "si><si><t>Длина (µm)</t></si>"

START_TEST(workbooks_give_rich_headers_and_times)
{
    const char *const times[][2] = {{"46095.99652777778", "46096.00347222222"},
                                    {"0.99652777777777779", "3.472222222222222E-3"},
                                    {"1.5", "1.5069444444444444"}};
    const char *sheet = format(
        "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='AA2' t='s'><v>1</v></c></row><row r='4'><c "
        "r='B4' s='%d'><v>%s</v></c><c r='AA4'><f>1+1</f><v>2</v></c>"
        "<c r='AC4' t='str'><v>a note</v></c></row><row r='5'><c r='B5' s='%d'><v>%s</v></c><c "
        "r='AA5' t='str'><v>-2,5</v></c></row><row r='6'><c r='AA6' t='e'><v>#N/A</v></c></row>",
        _i + 1, times[_i][0], _i + 1, times[_i][1]);
    put_workbook("w.xlsx", STRINGS, (const char *[]){"<row><c><v>1</v></c></row>", sheet}, 2);
    Table table = must_read("w.xlsx", LOG,
                            (TableOptions){(ColumnOptions[]){{"時間", NULL}, {"длина", NULL}},
                                           .sheet = _i ? NULL : "s2"});
    ck_assert(table.rows == 2 && table.missing == 1 && table.lines[1] == 5);
    ASSERT_NEAR(table.columns[0].numbers[1] - table.columns[0].numbers[0], 600, 1e-6);
    ASSERT_NEAR(table.columns[0].numbers[0], ((double[]){1773532500, 86100, 129600})[_i], 1e-6);
    ASSERT_NEAR(table.columns[1].numbers[1], -2.5 * UM, 1e-15);
}
END_TEST

START_TEST(doubtful_workbooks_are_refused)
{
    const char *good = sheet_of_csv("time_min,length_um\n0,1\n");
    put_workbook("w.xlsx", "", (const char *[]){good, good}, 2);
    ASSERT_HAS(why_not("w.xlsx", LOG, (TableOptions){0}), "both 'S1' and 'S2' have the columns");
    ASSERT_HAS(why_not("w.xlsx", LOG, (TableOptions){.sheet = "S3"}), "no sheet 'S3'");
    shell_ok("head -c 400 w.xlsx > cut.xlsx");
    ASSERT_HAS(why_not("cut.xlsx", LOG, (TableOptions){0}), "damaged or cut short");
    const char *const cells[][2] = {
        {"<c t='e'><v>#DIV/0!</v></c>", "w.xlsx:4: '#DIV/0!' in column 2"},
        {"<c><f>A1</f><v/></c>", "never calculated"},
        {"<c t='s'><v>7</v></c>", "a text that the workbook lacks"},
        {"<c s='1'><v>46000</v></c>", "is not a number"},
        {"<c>", "not well-formed"}};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        put_workbook("w.xlsx", "",
                     (const char *[]){format("%s<row><c><v>5</v></c>%s</row>", good, cells[i][0])},
                     1);
        ASSERT_HAS(why_not("w.xlsx", LOG, (TableOptions){0}), cells[i][1]);
    }
}
END_TEST

#define X3P(z_axis, data)                                                                          \
    "<p:ISO5436_2 "                                                                                \
    "xmlns:p='urn:p'><CX><AxisType>I</AxisType><Increment>1e-3</Increment><Offset>0.01</Offset></" \
    "CX><CY><AxisType>I</AxisType><Increment>2e-3</Increment></CY>"                                \
    "<CZ><AxisType>A</AxisType>" z_axis                                                            \
    "</CZ><SizeX>2</SizeX><SizeY>2</SizeY><SizeZ>1</SizeZ>" data "</p:ISO5436_2>"
#define BINARY                                                                                     \
    X3P("<DataType>I</DataType><Increment>1e-6</Increment>",                                       \
        "<PointDataLink>bin/d</PointDataLink><ValidPointsLink>bin/v</ValidPointsLink>")
#define SDF                                                                                        \
    "aISO-1.0\r\nNumPoints = 2\r\nNumProfiles = 2\r\nXscale = 1E-3\r\nYscale = 2E-3\r\nZscale = "  \
    "1E-6\r\n*\r\n1 BAD\r\n"

START_TEST(one_surface_in_three_formats)
{
    if (_i == 0) {
        put_zip("s",
                (Source[]){
                    source_from_text(
                        "main.xml",
                        X3P("<Offset/>",
                            "<Datum>1e-6</Datum><Datum/><Datum>3e-6</Datum><Datum>-4E-6</Datum>")),
                    {0}});
    } else if (_i == 1) {
        put_zip("s", (Source[]){source_from_text("a/main.xml", BINARY),
                                {"a/bin/d", "\1\0\2\0\3\0\xFC\xFF", 8},
                                {"a/bin/v", "\x0D", 1},
                                {0}});
    } else {
        put_file("s", SDF "3 -4\r\n*\r\n");
    }
    Table table = must_read("s", SURFACE, (TableOptions){0});
    ck_assert(table.rows == 3 && table.missing == 1);
    ASSERT_NEAR(table.columns[0].numbers[2], _i < 2 ? 11 : 1, 1e-12);
    ASSERT_NEAR(table.columns[1].numbers[2], 2, 1e-12);
    ASSERT_NEAR(table.columns[2].numbers[2], -4 * UM, 1e-15);
    ASSERT_HAS(why_not("s", LOG, (TableOptions){0}), "the test needs a column 'time'");
}
END_TEST

START_TEST(damaged_surfaces_are_refused)
{
    put_zip("s", (Source[]){source_from_text("main.xml", BINARY),
                            {"bin/d", "\1\0\2\0", 4},
                            {"bin/v", "\x0D", 1},
                            {0}});
    ASSERT_HAS(why_not("s", SURFACE, (TableOptions){0}), "promises 4 points");
    put_zip("s",
            (Source[]){source_from_text("main.xml", "<!DOCTYPE a [<!ENTITY b 'c'>]>" X3P("", "")),
                       {0}});
    ASSERT_HAS(why_not("s", SURFACE, (TableOptions){0}), "DOCTYPE");
    put_file("s", SDF);
    ASSERT_HAS(why_not("s", SURFACE, (TableOptions){0}), "cut short, with 2 of its 4");
}
END_TEST

START_TEST(an_increment_of_zero_makes_no_perfect_surface)
{
    const char *text =
        X3P("<DataType>D</DataType><Increment>0</Increment>",
            "<Datum>1e-6</Datum><Datum>0</Datum><Datum>3e-6</Datum><Datum>-4e-6</Datum>");
    put_zip("s", (Source[]){source_from_text("main.xml", text), {0}});
    Table table = must_read("s", SURFACE, (TableOptions){0});
    ASSERT_NEAR(table.columns[2].numbers[3], -4 * UM, 1e-15);
    ASSERT_HAS(table.notes.items[0], "Z increment is 0");
    put_zip("s",
            (Source[]){source_from_text("main.xml", text_replace(arena, text, ">D<", ">L<")), {0}});
    ASSERT_HAS(why_not("s", SURFACE, (TableOptions){0}), "Z increment is 0");
}
END_TEST

START_TEST(a_dektak_trace_keeps_its_units)
{
    put_file("d.csv", "Scan Parameters\r\r\nStylus,Radius: 2.5 \xB5m\r\nScan Data\r\r\nLateral "
                      "um,Raw Nanometer,\r\n0.0,-9.5,,\r\n0.2,7,,\r\n");
    Table table = must_read("d.csv", TRACE, (TableOptions){0});
    ASSERT_NEAR(table.columns[0].numbers[1], 0.2 * UM, 1e-15);
    ASSERT_NEAR(table.columns[1].numbers[0], -9.5 * NM, 1e-15);
}
END_TEST

static const struct {
    const char *name;
    size_t points;
    double first_z_mm;
} SAMPLES[] = {
    {"ISO5436-sample1.x3p", 16, 486.219},
    {"ISO5436-sample1_bin.x3p", 16, 486.219},
    {"ISO5436-sample2.x3p", 16, 2486.219},
    {"ISO5436-sample3.x3p", 16, 2486.219},
    {"ISO5436-sample4.x3p", 16, 486},
    {"ISO5436-sample4_bin.x3p", 16, 486},
    {"pyramid.x3p", 25, NAN},
    {"sample-land.x3p", 235008, NAN},
    {"sdf-1.sdf", 28, 0.001},
    {"dektak-1.csv", 9600, -9.33e-6},
};

START_TEST(every_public_sample_is_read)
{
    const char *folder = reference_data("data/surfaces");
    if (folder) {
        bool is_trace = strstr(SAMPLES[_i].name, "dektak");
        Table table = must_read(format("%s/%s", folder, SAMPLES[_i].name),
                                is_trace ? TRACE : SURFACE, (TableOptions){0});
        ck_assert_uint_eq(table.rows + table.missing, SAMPLES[_i].points);
        ck_assert(!(fabs(table.columns[is_trace ? 1 : 2].numbers[0] / SAMPLES[_i].first_z_mm - 1) >
                    1e-6));
    }
}
END_TEST

TEST_MAIN(TIMES(workbooks_give_rich_headers_and_times, 3), ONCE(doubtful_workbooks_are_refused),
          TIMES(one_surface_in_three_formats, 3), ONCE(damaged_surfaces_are_refused),
          ONCE(an_increment_of_zero_makes_no_perfect_surface), ONCE(a_dektak_trace_keeps_its_units),
          EACH(every_public_sample_is_read, SAMPLES))
