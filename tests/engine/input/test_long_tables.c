/* Long streaks of plain rows take a short cut, which must stop at any other kind of line. */
#include "engine/input/read.h"
#include "tests/support/support.h"

enum { ROWS = 90000, MEAN_STREAK = 15000 };

static const ColumnSpec COLUMNS[] = {
    {"x", COLUMN_NUMBER, .unit = "mm"}, {"z", COLUMN_NUMBER, .unit = "mm"}, {0}};

/* The first three are readings of 7 and 8. */
static const char *const OTHER_LINES[] = {"\"7\",1,8", "7,a remark,8",  "7,2e9,8 ", "7,1,",
                                          "7,1,NaN",   "# 7 rows more", ""};
enum { READINGS = 3, GAPS = 2 };

typedef struct {
    Text *text;
    Numbers x, z;
    Indices lines;
    size_t missing;
} Sample;

static Sample sample_of(uint64_t seed, const char *end)
{
    Random random = random_seeded(seed);
    Sample sample = {.text = text_create(arena)};
    text_add(sample.text, "x_mm,other,z_mm%s", end);
    for (size_t line = 2; line < ROWS; line++) {
        size_t other = random_bits(&random) % (MEAN_STREAK * COUNT_OF(OTHER_LINES));
        bool is_plain = other >= COUNT_OF(OTHER_LINES);
        double x = is_plain ? (double)line / 8 : 7;
        double z = is_plain ? -(double)(other % 1000) / 4 : 8;
        text_add(sample.text, "%s%s", is_plain ? format("%.3f, 1,%g", x, z) : OTHER_LINES[other],
                 end);
        sample.missing += other >= READINGS && other < READINGS + GAPS;
        if (is_plain || other < READINGS) {
            LIST_PUSH(arena, &sample.x, x);
            LIST_PUSH(arena, &sample.z, z);
            LIST_PUSH(arena, &sample.lines, line);
        }
    }
    return sample;
}

static bool read_file(Table *table, Error *error)
{
    return table_read(arena, &(Source){.path = "d"}, COLUMNS, &(TableOptions){0}, table, error);
}

START_TEST(every_row_keeps_its_value_and_its_line)
{
    Sample sample = sample_of((uint64_t)_i, (const char *[]){"\n", "\r\n", "\r"}[_i % 3]);
    put_file("d", sample.text->data);
    if (_i >= 9) {
        shell_ok("iconv -t UTF-16 d > e && mv e d");
    }
    Table table;
    Error error;
    ck_assert_msg(read_file(&table, &error), "%s", error.text);
    ck_assert_uint_eq(table.rows, sample.lines.count);
    ck_assert_uint_eq(table.missing, sample.missing);
    size_t wrong = 0;
    for (size_t i = 0; i < table.rows; i++) {
        wrong += table.columns[0].numbers[i] != sample.x.items[i] ||
                 table.columns[1].numbers[i] != sample.z.items[i] ||
                 table.lines[i] != sample.lines.items[i];
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

static const char *const FAULTS[][2] = {
    {"echo 1.5,1,2.5x", "'2.5x' in column 3"},
    {"echo 1.5,1,9.9E37", "too large to be a reading"},
    {"echo 1,5,1,2,5", "the row has 5 cells"},
    {"printf '1.5,1,2\\0005\\n'", "zero byte"},
    {"printf '1.5,1,%1100000s\\n' 2", "over the limit of 1 MiB"},
};

START_TEST(a_fault_deep_in_the_file_is_named_with_its_line)
{
    shell_ok("{ echo x_mm,other,z_mm; yes 1.5,1,2.5 | head -n 200000; %s; yes 1.5,1,2.5 | head -n "
             "99999; } > d",
             FAULTS[_i][0]);
    Table table;
    Error error;
    ck_assert(!read_file(&table, &error));
    ASSERT_HAS(error.text, FAULTS[_i][1]);
    ck_assert_uint_eq(error.line, 200002);
}
END_TEST

TEST_MAIN(TIMES(every_row_keeps_its_value_and_its_line, 11),
          EACH(a_fault_deep_in_the_file_is_named_with_its_line, FAULTS))
