#include "tests/support/tables.h"

#define HEADER "# Channel: Z\n# Width: 3 mm\n# Height: 500 µm\n# Value units: m\n"

static const char *const FILES[] = {
    HEADER "1e-6\t2e-6\t3e-6\n4e-6\tnan\t-6e-6\n",
    "# Kanal: Z\r\n# Breite: 3,00 mm\r\n# H\xF6he: 0,5 mm\r\n# Werteinheiten: nm\r\n1000 2000 "
    "3000\r\n4000 nan -6000,0\r\n\r\n",
};

START_TEST(points_lie_in_the_middle_of_their_pixels)
{
    put_file("d", FILES[_i]);
    Table table = table_of("cubic", "surface", "");
    ck_assert(table.rows == 5 && table.missing == 1);
    ASSERT_NEAR(table.columns[0].numbers[4], 2.5, 1e-12);
    ASSERT_NEAR(table.columns[1].numbers[4], 0.375, 1e-12);
    ASSERT_NEAR(table.columns[2].numbers[4], -6 * UM, 1e-15);
}
END_TEST

static const char *const REFUSED[][2] = {
    {HEADER "1 2 3\n4 5\n", "d:6: the row has 2 values and the first 3"},
    {HEADER "1 2 x\n", "'x' is not a number"},
    {HEADER "1 2\n" HEADER "1 2\n", "d:7: a second channel"},
    {"# Width: 3 mm\n# Height: 1 mm\n# Value units: V\n1 2\n", "export a channel of heights"},
    {"# Width: 3 mm\n# Height: 1 mm\n1 2\n", "lacks its width, height, value units"},
};

START_TEST(doubtful_files_are_refused)
{
    put_file("d", REFUSED[_i][0]);
    ASSERT_HAS(refusal("cubic", "surface = d"), REFUSED[_i][1]);
}
END_TEST

START_TEST(a_table_with_such_comments_is_still_a_table)
{
    put_file("d", HEADER "x_mm y_mm z_um\n7 8 9\n");
    ASSERT_NEAR(table_of("cubic", "surface", "").columns[0].numbers[0], 7, 0);
}
END_TEST

TEST_MAIN(EACH(points_lie_in_the_middle_of_their_pixels, FILES),
          EACH(doubtful_files_are_refused, REFUSED),
          ONCE(a_table_with_such_comments_is_still_a_table))
