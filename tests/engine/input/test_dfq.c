#include "tests/support/tables.h"

#define NEXT "\x0F"
#define FIELD "\x14"
#define PIN "K0100 2\nK2002/1 pin\nK2101/1 6\nK2110/1 5.99\nK2111/1 6.02\nK2142/1 mm\n"
#define SLOT "K2002/2 slot\nK2101/2 500\nK2110/2 490\nK2111/2 510\nK2142/2 \xB5m\n"

/* In each, the pin is 4 um under on its worse part, and the slot 12 um over on its only one. */
static const char *const FILES[] = {
    PIN SLOT "6.01" FIELD "0" FIELD "14.03.2026/08:00:00" NEXT "512" FIELD "0\r\n5.996" NEXT
             "0" FIELD "255\r\n",
    PIN SLOT "K0001/1 6,01\nK0001/2 0\nK0002/2 256\nK0001/1 5,996\nK0002/1 0\nK0001/2 5.12E+0002\n",
    PIN SLOT "K0001 6.01" NEXT "512\nK0001 5.996" NEXT
             "\nK0001/1/3 9\nK0002/0 255\nK0001/2/1 512\n",
    "K0100 2\nK2002 pin" NEXT "slot\nK2101 6" NEXT "0.5\nK2112/0 -0.01\nK2113 0.02" NEXT
    "0.01\nK2142/0 mm\n"
    "6.01" NEXT "0.512\n5.996\n",
};

START_TEST(each_way_to_write_it_gives_the_same)
{
    const TestRecord *test = run_on("dimensions", FILES[_i], "");
    ASSERT_NEAR(value_of(test, "error.pin"), -4, 1e-9);
    ASSERT_NEAR(metric_of(test, "error.pin")->lower, -10, 0);
    ASSERT_NEAR(metric_of(test, "error.pin")->upper, 20, 0);
    ASSERT_NEAR(value_of(test, "error.slot"), 12, 1e-9);
    ck_assert_int_eq(metric_of(test, "error.slot")->verdict, VERDICT_FAIL);
}
END_TEST

#define FORCE "K2002/2 force\nK2110/2 10\nK2111/2 20\nK2142/2 kN\n"

static const struct {
    const char *text;
    Verdict verdict;
    const char *words;
} OTHERS[] = {
    {PIN FORCE "6" NEXT "15\n", VERDICT_PASS, "no length or angle"},
    {PIN FORCE "6" NEXT "25\n", VERDICT_FAIL, "'force'"},
    {PIN "K2002/2 burr\nK2004/2 1\n6" NEXT "1000" FIELD "1" FIELD "0" FIELD "0\n", VERDICT_FAIL,
     "'burr'"},
    {PIN "K2002/2 torque\nK2101/2 9\nK2142/2 Nm\n6" NEXT "9\n", VERDICT_PASS, "no length or angle"},
    {PIN SLOT "6" NEXT "500\n6\n", VERDICT_PASS, "no reading of slot of part 2"},
    {PIN SLOT "6\n", VERDICT_INCONCLUSIVE, "1 missing reading"},
    {PIN "K2002/2 blank\nK2142/2 mm\n6" NEXT "7\n", VERDICT_PASS, "no nominal and no limit"},
    {PIN "K2002/2 pin\nK2110/2 0\nK2120/2 2\nK2111/2 0.01\nK2142/2 mm\n6" NEXT "0.02\n",
     VERDICT_FAIL, "own tolerances"},
};

START_TEST(no_characteristic_drops_out_unseen)
{
    const TestRecord *test = run_on("dimensions", OTHERS[_i].text, "");
    ck_assert_int_eq(test->verdict, OTHERS[_i].verdict);
    ASSERT_HAS(words_of(test), OTHERS[_i].words);
}
END_TEST

START_TEST(limits_from_zero_are_those_of_a_form)
{
    ASSERT_NEAR(
        value_of(run_on("dimensions",
                        "K0100 1\nK2002/1 flat\nK2110/1 0\nK2111/1 0.1\nK2142/1 mm\n0.07\n", ""),
                 "error.flat"),
        70, 1e-9);
}
END_TEST

static const char *const REFUSED[][2] = {
    {PIN SLOT "K2110/1 490\n6\n", "d:12: K2110/1 is '490' here and '5.99' above"},
    {PIN SLOT "6" NEXT "500" NEXT "1\n", "characteristic 3, which the file does not describe"},
    {PIN SLOT "6 500\n", "d:12: '6 500' is not a number"},
    {PIN SLOT, "holds no values"},
    {PIN "6\n", "promises 2 characteristics"},
    {PIN "K2002/2 a\nK2101/2 1\n6\n", "`unit.measured = mm`"},
    {PIN "K2002/100001 a\n", "limit of 100,000 characteristics"},
};

START_TEST(doubtful_files_are_refused)
{
    ASSERT_HAS(refusal_of("dimensions", REFUSED[_i][0], ""), REFUSED[_i][1]);
}
END_TEST

START_TEST(the_public_sample_is_read)
{
    const char *path = reference_data("data/cmm/sample.dfq");
    if (path) {
        const TestRecord *test = run_ok("dimensions", format("data = %s", path));
        ASSERT_NEAR(value_of(test, "error.Diameter"), -2200, 1e-6);
        ASSERT_HAS(test->cautions.items[0], "'Diameter before drill'");
    }
}
END_TEST

TEST_MAIN(EACH(each_way_to_write_it_gives_the_same, FILES),
          EACH(no_characteristic_drops_out_unseen, OTHERS),
          ONCE(limits_from_zero_are_those_of_a_form), EACH(doubtful_files_are_refused, REFUSED),
          ONCE(the_public_sample_is_read))
