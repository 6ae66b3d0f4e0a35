#include "engine/base/calendar.h"
#include "engine/base/digest.h"
#include "engine/base/number.h"
#include "engine/base/utf8.h"
#include "tests/support/support.h"

#include <stdlib.h>

START_TEST(numbers_read_as_strtod_reads_them)
{
    Random random = random_seeded(1);
    for (int i = 0; i < 20000; i++) {
        double size = random_uniform(&random, -1, 1) * pow(10, random_uniform(&random, -8, 12));
        const char *text = format(i % 3 ? "%.*f" : "%.*e", i % 18, size);
        double value;
        ck_assert(number_parse(text, &value) && value == strtod(text, NULL) &&
                  strtod(number_exact(value).text, NULL) == value);
    }
}
END_TEST

static const char *const NOT_NUMBERS[] = {"",    "-",     ".",  "1.2.3", "0x10", "inf",
                                          "nan", "1e999", "1e", "1 2",   "--1"};

START_TEST(other_text_is_no_number)
{
    double value;
    ck_assert(!number_parse(NOT_NUMBERS[_i], &value));
}
END_TEST

START_TEST(scaled_numbers_keep_their_point)
{
    char text[32];
    *number_put_scaled(text, -5, 4, 1) = '\0';
    ck_assert_str_eq(text, "-0.0005");
    *number_put_scaled(text, 120000, 4, 0) = '\0';
    ck_assert_str_eq(text, "12.");
    ck_assert_str_eq(number_fixed(arena, -0.001, 2), "0.00");
}
END_TEST

START_TEST(names_ignore_case_and_match_patterns)
{
    ck_assert(name_equal("LÄNGE Ř Ж", "länge ř ж") && !name_equal("ab", "abc"));
    ck_assert(name_matches("error.L*", "ERROR.l1") && name_matches("*.x*y", "a.xxyy") &&
              !name_matches("a*b", "abc"));
    ck_assert_int_eq(name_choice("bc", "a|b|bc"), 2);
    ck_assert_int_eq(name_choice("a|b", "a|b"), -1);
    ck_assert_str_eq(utf8_clean(arena, "a\xFF\x1B\xED\xA0\x80"), "a\uFFFD \uFFFD\uFFFD\uFFFD");
}
END_TEST

/* Composed and decomposed: Latin, two marks in either order, Japanese, Korean, the ohm sign. */
static const char *const ONE_NAME[][2] = {{"H\u00F6he", "Ho\u0308he"},
                                          {"\u1EC7", "e\u0302\u0323"},
                                          {"\u30B2\u30FC\u30B8", "\u30B1\u3099\u30FC\u30B7\u3099"},
                                          {"\uD3ED", "\u1111\u1169\u11A8"},
                                          {"\u03A9", "\u2126"}};

START_TEST(a_name_is_one_in_both_unicode_spellings)
{
    const char *const *spellings = ONE_NAME[_i];
    NameIndex index = {0};
    name_index_add(arena, &index, spellings[0]);
    ck_assert_uint_eq(name_index_find(&index, spellings[1]), 0);
    ck_assert(name_identical(spellings[0], spellings[1]));
    ck_assert(name_matches(format("*.%s", spellings[0]), format("error.%s", spellings[1])));
    ck_assert(name_equal("HO\u0308HE", "h\u00F6he") && !name_identical("O\u0308", "\u00F6"));
    ck_assert(!name_equal("Ho\u0308he", "Hohe") && !name_equal("o\u0308", "o\u0301"));
}
END_TEST

static const char *const ONE_MOMENT[] = {
    "2026-03-14 22:05",          "2026-03-14T22:05:00Z",
    "2026-03-15T00:05:00+02:00", "14.03.2026 22:05:00,0",
    "3/14/2026 10:05 PM",        "14/03/26 22:05",
    "14-Mar-2026 22:05",         "2026/03/14 22:05",
    "Mar 14 2026 22:05:00",      "Saturday, March 14, 2026 10:05 PM",
    "Sat Mar 14 22:05:00 2026",  "Sat Mar 14 22:05:00 UTC 2026",
    "14. 03. 2026 22:05",        "14-03-26 22:05",
    "20260314 220500",           "20260314T220500Z",
    "2026-03-14_22:05:00",       "2026/03/14-22:05:00",
    "14.03.2026/22:05:00"};

START_TEST(timestamps_in_many_spellings)
{
    Moment moment;
    ck_assert(moment_parse(ONE_MOMENT[_i], &moment));
    ASSERT_NEAR(fmin(moment.day_first, moment.month_first), 1773525900, 0);
}
END_TEST

static const struct {
    const char *text;
    double degrees; /* NaN if it is no angle */
} ANGLES[] = {
    {"30°", 30},      {"30°15'", 30.25},    {"-0°30′", -0.5},       {"30° 15' 36\"", 30.26},
    {"1°36''", 1.01}, {"30d15m36s", 30.26}, {"−1°00′3.6″", -1.001}, {"30", NAN},
    {"30°75'", NAN},  {"30.5°15'", NAN},    {"30°-15'", NAN},       {"30°15", NAN},
    {"20°C", NAN}};

START_TEST(degrees_minutes_and_seconds)
{
    double angle;
    ck_assert(degrees_parse(ANGLES[_i].text, &angle) == !isnan(ANGLES[_i].degrees));
    if (!isnan(ANGLES[_i].degrees)) {
        ASSERT_NEAR(angle / DEG, ANGLES[_i].degrees, 1e-12);
    }
}
END_TEST

START_TEST(a_unit_may_have_a_count)
{
    ASSERT_NEAR(unit_parse(arena, "2.5 um")->scale, 0.0025, 1e-18);
    ck_assert(unit_equal(unit_parse(arena, "0.001in"), unit_find("mil")));
    ck_assert(unit_equal(unit_parse(arena, "25.4 nm"), unit_find("µin")));
    ck_assert(!unit_equal(unit_find("mm"), unit_find("s")));
    ck_assert(!unit_parse(arena, "0 um") && !unit_parse(arena, "2.5") &&
              !unit_parse(arena, "2 ft"));
}
END_TEST

START_TEST(dates_follow_the_calendar)
{
    double date;
    ck_assert(!date_parse("2026-02-30", &date) && !date_parse("03/04/2026", &date) &&
              date_parse("2027-08-31", &date));
    ck_assert(!date_parse("26-03-14", &(double){0}) && !date_parse("26/03/14", &(double){0}));
    ck_assert_str_eq(date_text(arena, date_add_months(date, 6)), "2028-02-29");
}
END_TEST

START_TEST(hashes_match_the_published_vector_and_notice_change)
{
    Error error;
    put_file("f", "abc");
    ck_assert_str_eq(digest_of(arena, &(Source){.path = "f"}, &error),
                     "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    Digest *digest = digest_start(arena, &(Source){.path = "f"}, &error);
    put_file("f", "abcd");
    ck_assert(!digest_finish(digest, &error));
    ASSERT_HAS(error.text, "changed");
}
END_TEST

TEST_MAIN(ONCE(numbers_read_as_strtod_reads_them), EACH(other_text_is_no_number, NOT_NUMBERS),
          ONCE(scaled_numbers_keep_their_point), ONCE(names_ignore_case_and_match_patterns),
          EACH(a_name_is_one_in_both_unicode_spellings, ONE_NAME),
          EACH(timestamps_in_many_spellings, ONE_MOMENT), ONCE(dates_follow_the_calendar),
          EACH(degrees_minutes_and_seconds, ANGLES), ONCE(a_unit_may_have_a_count),
          ONCE(hashes_match_the_published_vector_and_notice_change))
