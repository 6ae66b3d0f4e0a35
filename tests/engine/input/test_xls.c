/* Old workbooks, as the xlwt library writes them. */
#include "engine/input/read.h"
#include "suites/thermal/readings.h"
#include "tests/support/tables.h"

/* `rows` is a Python list of rows, in which T(days) is a duration and F(text) a formula. */
static void put_xls(const char *rows)
{
    put_file("w.py",
             format("from xlwt import Workbook, Formula as F, easyxf\n"
                    "T = lambda days: (days, easyxf(num_format_str='h:mm:ss'))\n"
                    "book = Workbook()\n"
                    "book.add_sheet('Notes').write(0, 0, 'nothing')\n"
                    "sheet = book.add_sheet('Log')\n"
                    "for r, row in enumerate(%s):\n"
                    "    for c, cell in enumerate(row):\n"
                    "        sheet.write(r, c, *(cell if type(cell) is tuple else [cell]))\n"
                    "book.save('d')\n",
                    rows));
    shell_ok("/usr/bin/python3 w.py");
}

START_TEST(numbers_texts_and_times)
{
    put_xls(
        "[['time', 'Länge (µm)'], [T(0.5), 3], [T(0.75), -0.123456789], [], [T(0.875), '2,5']]");
    ASSERT_HAS(refusal("thermal", "data = d\ncolumn.length = Länge"), "d:5: '2,5' is ambiguous");
    put_xls("[['time', 'Länge (µm)'], [T(0.5), 3], [], [T(0.75), -0.123456789]]");
    Table table = table_of("thermal", "data", "column.length = Länge");
    ASSERT_NEAR(table.columns[0].numbers[1] - table.columns[0].numbers[0], 6 * HOUR, 0);
    ASSERT_NEAR(table.columns[1].numbers[1], -0.123456789 * UM, 1e-18);
    ASSERT_HAS(text_join(arena, table.notes, "\n"), "row 3 looks empty");
}
END_TEST

static const char *const HIDDEN[] = {
    "[['time_min', 'length_um'], [0, 1], [5, F('B2*2')]]",
    "[['time_min', 'length_um', 'valid'], [0, 1, 1], [5, 2, F('1-1')]]",
    "[['time', 'length_um'], [T(0.75), 1], [T(1.5), 2]]",
};

START_TEST(what_the_library_cannot_show_is_refused)
{
    put_xls(HIDDEN[_i]);
    ASSERT_HAS(refusal("thermal", "data = d"), "d:3:");
    ASSERT_HAS(refusal("thermal", "data = d"), "save the workbook as .xlsx");
}
END_TEST

START_TEST(an_error_is_no_reading)
{
    put_xls("[['time_min', 'length_um'], [0, 1], [5]]");
    shell_ok("sed -i \"s|^book.save|sheet.row(2).set_cell_error(1, '#DIV/0!'); &|\" w.py && "
             "/usr/bin/python3 w.py");
    ASSERT_HAS(refusal("thermal", "data = d"), "d:3: '#ERROR!' in column 2");
}
END_TEST

START_TEST(bytes_in_memory_are_read_and_damage_is_survived)
{
    put_xls("[['time_min', 'length_um']] + [[i, i / 4] for i in range(20)]");
    Source source = get_bytes("d");
    Random random = random_seeded(1);
    Table table;
    Error error;
    ck_assert(table_read(arena, &source, LOG_COLUMNS, &(TableOptions){0}, &table, &error) &&
              table.rows == 20);
    size_t refused = 0;
    for (int i = 0; i < 20; i++) {
        char *bytes = arena_copy(arena, source.memory, source.size);
        for (int k = 0; k < 30; k++) {
            bytes[(size_t)random_uniform(&random, 4, (double)source.size)] ^= 0x55;
        }
        if (!table_read(arena, &(Source){"d", bytes, source.size}, LOG_COLUMNS, &(TableOptions){0},
                        &table, &error)) {
            ASSERT_HAS(error.text, "; ");
            refused++;
        }
    }
    ck_assert_uint_gt(refused, 5);
    shell_ok("head -c 700 d > cut");
    ASSERT_HAS(refusal("thermal", "data = cut"), "damaged .xls workbook");
}
END_TEST

TEST_MAIN(ONCE(numbers_texts_and_times), EACH(what_the_library_cannot_show_is_refused, HIDDEN),
          ONCE(an_error_is_no_reading), ONCE(bytes_in_memory_are_read_and_damage_is_survived))
