#include "tests/support/tables.h"

#define UNITS "unit.x = in\nunit.y = in\nunit.z = in"
#define REST " 0.000000 0.000000 0.000000 0.000000 0.000000 0.000000\n"

/* A log whose second and last touch is at 1.25, -0.5, 0, and words of its notes. */
static const char *const LOGS[][2] = {
    {"1.000000 2.000000 3.000000" REST "1.250000 -0.500000 0.000000" REST, ""},
    {"X1. Y2. Z3.\nX1.25 Y-.5 Z0.\n", ""},
    {"%\n(GRID 7)\nN1 X   1.0000 Y   2.0000 Z   3.0000\nN2 X+  1.2500 Y-  0.5000 Z   0.0000\n%\n",
     "3 lines held no touch"},
    {"x1.y2.z3.\nz=0., y=-0.5, x=1.25 (last)\n", ""},
    {"G38.2 X9. Y9. Z9.\n[PRB:1.000,2.000,3.000:1]\nok\n[PRB:9.000,9.000,9.000:0]\n12:00:01 "
     "[PRB:1.250,-0.500,0.000:1]\n",
     "2 lines held no touch"},
};

START_TEST(each_log_gives_its_touches)
{
    put_file("d", LOGS[_i][0]);
    Table table = table_of("cubic", "surface", UNITS);
    ck_assert_uint_eq(table.rows, 2);
    ck_assert_uint_eq(table.missing, strstr(LOGS[_i][0], ":0]") != NULL);
    ASSERT_NEAR(table.columns[0].numbers[1], 31.75, 1e-12);
    ASSERT_NEAR(table.columns[1].numbers[1], -12.7, 1e-12);
    ASSERT_NEAR(table.columns[2].numbers[0], 76.2, 1e-12);
    ASSERT_HAS(text_join(arena, table.notes, "\n"), LOGS[_i][1]);
    ASSERT_HAS(refusal("cubic", "surface = d"), "states no unit; add `unit.x = mm`");
}
END_TEST

static const char *const DAMAGED[] = {
    ("1 2 3" REST "1.250000 -0.5"),   "X1. Y2. Z3.\nX1.25 Y-.5\n",
    "X1. Y2. Z3.\nX1. Y2. Z3. X4.\n", "X1. Y2. Z3.\nG0 X1. Y2. Z9.\n",
    "X1. Y2. Z3.\nX1,25 Y2,5 Z3,5\n", "[PRB:1,2,3:1]\n[PRB:1.250,-0.5",
};

START_TEST(half_a_touch_is_refused)
{
    put_file("d", DAMAGED[_i]);
    ASSERT_HAS(refusal("cubic", "surface = d\n" UNITS), "d:2: '");
    ASSERT_HAS(refusal("cubic", "surface = d\n" UNITS), "is not a whole touch");
}
END_TEST

START_TEST(an_axis_that_moves_unused_gets_a_caution)
{
    put_file("d", "1 2 3" REST "1 2 3 30 0 0 0 0 0\n");
    ASSERT_HAS(table_of("cubic", "surface", UNITS).cautions.items[0], "the A axis moves");
}
END_TEST

START_TEST(a_header_outranks_the_look_of_a_log)
{
    put_file("d", "# z_mm y_mm x_mm a b c u v w\n1 2 3" REST);
    ASSERT_NEAR(table_of("cubic", "surface", "").columns[0].numbers[0], 3, 0);
    put_file("d", "1 2 3" REST);
    ASSERT_NEAR(table_of("cubic", "surface", "header = y_mm, x_mm, z_mm").columns[0].numbers[0], 2,
                0);
    ASSERT_HAS(refusal("thermal", "data = d"), "`header = ");
}
END_TEST

TEST_MAIN(EACH(each_log_gives_its_touches, LOGS), EACH(half_a_touch_is_refused, DAMAGED),
          ONCE(an_axis_that_moves_unused_gets_a_caution), ONCE(a_header_outranks_the_look_of_a_log))
