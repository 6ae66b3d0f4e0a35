#include "engine/base/calendar.h"

#include "engine/base/number.h"
#include "engine/base/units.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define END_OF_YEAR_9999 253402300799.0

static const char DIGITS[] = "0123456789";
static const char BEFORE_CLOCK[] = " ,Tt_-/";

/* Reads one to four digits and returns how many. */
static int scan_field(const char **text, int *value)
{
    int digits = 0;
    for (*value = 0; digits < 4 && isdigit((unsigned char)**text); digits++) {
        *value = *value * 10 + (*(*text)++ - '0');
    }
    return digits;
}

static bool accept(const char **text, const char *word)
{
    size_t length = strlen(word);
    bool found = strncasecmp(*text, word, length) == 0;
    *text += found ? length : 0;
    return found;
}

static bool scan_month_name(const char **text, int *month)
{
    static const char *const names[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                        "jul", "aug", "sep", "oct", "nov", "dec"};
    for (*month = 1; *month <= 12; ++*month) {
        if (accept(text, names[*month - 1])) {
            *text += strspn(*text, "abcdefghijklmnopqrstuvwxyz");
            return true;
        }
    }
    return false;
}

static double midnight_of(int year, int month, int day)
{
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    time_t seconds = timegm(&date);
    return date.tm_mon == month - 1 && date.tm_mday == day ? (double)seconds : NAN;
}

static void skip_weekday(const char **text)
{
    static const char *const names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (accept(text, names[i])) {
            *text += strspn(*text, "abcdefghijklmnopqrstuvwxyz");
            *text += strspn(*text, "., ");
            return;
        }
    }
}

static bool set_date(Moment *moment, int year, int month, int day)
{
    moment->day_first = moment->month_first = midnight_of(year, month, day);
    return !isnan(moment->day_first);
}

/* "Mar 04" or "March 4," and the blanks after it. */
static bool scan_month_and_day(const char **text, int *month, int *day)
{
    if (!scan_month_name(text, month)) {
        return false;
    }
    *text += strspn(*text, ". ");
    int digits = scan_field(text, day);
    *text += strspn(*text, ", ");
    return digits == 1 || digits == 2;
}

static bool accept_separator(const char **text, const char *separator)
{
    bool found = accept(text, separator);
    *text += found && *separator == '.' && **text == ' ';
    return found;
}

static bool scan_separated_date(const char **text, Moment *moment)
{
    int first;
    int second;
    int third;
    int first_digits = scan_field(text, &first);
    char separator[2] = {**text, '\0'};
    if (!first_digits || !*separator || !strchr("-/. ", *separator)) {
        return false;
    }
    accept_separator(text, separator);
    bool named = scan_month_name(text, &second);
    if (!(named || (*separator != ' ' && scan_field(text, &second))) ||
        !accept_separator(text, separator)) {
        return false;
    }
    int third_digits = scan_field(text, &third);
    if (first_digits == 4) {
        return set_date(moment, first, second, third);
    }
    if (third_digits != 4 && third_digits != 2) {
        return false;
    }
    int year = third_digits == 4 ? third : 2000 + third;
    moment->day_first = midnight_of(year, second, first);
    moment->month_first =
        named || *separator == '.' ? moment->day_first : midnight_of(year, first, second);
    if (first_digits == 2 && third_digits == 2 && !named) {
        moment->year_first = midnight_of(2000 + first, second, third);
        moment->has_dashes = *separator == '-';
    }
    return !isnan(moment->day_first) || !isnan(moment->month_first) || !isnan(moment->year_first);
}

static bool scan_date(const char **text, Moment *moment)
{
    int year;
    int month;
    int day;
    *moment = (Moment){.form = MOMENT_STAMP, .year_first = NAN};
    if (isalpha((unsigned char)**text)) {
        return scan_month_and_day(text, &month, &day) && scan_field(text, &year) == 4 &&
               set_date(moment, year, month, day);
    }
    /* Eight digits alone are a number. */
    if (strspn(*text, DIGITS) == 8 && (*text)[8] && strchr(BEFORE_CLOCK, (*text)[8])) {
        scan_field(text, &year);
        scan_field(text, &day);
        return set_date(moment, year, day / 100, day % 100);
    }
    return scan_separated_date(text, moment);
}

/* Fractions of a second may follow a point or a comma. */
static double scan_seconds(const char **text)
{
    int whole;
    if (scan_field(text, &whole) != 2 || whole > 60) {
        return NAN;
    }
    double seconds = whole;
    if (accept(text, ".") || accept(text, ",")) {
        double weight = 1;
        while (isdigit((unsigned char)**text)) {
            weight /= 10;
            seconds += weight * (*(*text)++ - '0');
        }
    }
    return seconds;
}

static double scan_clock(const char **text)
{
    int hour;
    int minute;
    if (!scan_field(text, &hour) || !accept(text, ":") || scan_field(text, &minute) != 2 ||
        minute > 59) {
        return NAN;
    }
    double seconds = accept(text, ":") ? scan_seconds(text) : 0;
    while (accept(text, " ") || accept(text, "\u202F")) {
    }
    bool afternoon = accept(text, "pm");
    if (afternoon || accept(text, "am")) {
        if (hour < 1 || hour > 12) {
            return NAN;
        }
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    return hour * HOUR + minute * MINUTE + seconds;
}

/* How far the zone is ahead of UTC. */
static double scan_zone(const char **text)
{
    bool behind = accept(text, "-");
    if (!behind && !accept(text, "+")) {
        (void)(accept(text, "Z") || accept(text, "UTC"));
        return 0;
    }
    int hours;
    int minutes = 0;
    int digits = scan_field(text, &hours);
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (digits != 2 || (accept(text, ":") && scan_field(text, &minutes) != 2)) {
        return NAN;
    }
    return (behind ? -1 : 1) * (hours * HOUR + minutes * MINUTE);
}

/* After a date, the colons may be left out, as in 220500. */
static double scan_time_of_day(const char **text)
{
    if (strspn(*text, DIGITS) != 6) {
        return scan_clock(text);
    }
    int digits;
    scan_field(text, &digits);
    int hour = digits / 100;
    int minute = digits % 100;
    return hour > 23 || minute > 59 ? NAN : hour * HOUR + minute * MINUTE + scan_seconds(text);
}

/* "Mar  4 22:05:00 2026", which has the year last. */
static bool parse_ctime(const char *text, Moment *moment)
{
    int year;
    int month;
    int day;
    if (!scan_month_and_day(&text, &month, &day)) {
        return false;
    }
    double time = scan_clock(&text);
    time -= scan_zone(&text);
    text += strspn(text, " ");
    if (isnan(time) || scan_field(&text, &year) != 4 || *text) {
        return false;
    }
    time += midnight_of(year, month, day);
    *moment = (Moment){MOMENT_STAMP, time, time, .year_first = NAN};
    return !isnan(time);
}

bool moment_parse(const char *text, Moment *moment)
{
    const char *rest = text;
    double time = 0;
    if (isalpha((unsigned char)*rest)) {
        skip_weekday(&rest);
        if (parse_ctime(rest, moment)) {
            return true;
        }
    }
    if (!scan_date(&rest, moment)) {
        *moment = (Moment){.form = MOMENT_CLOCK, .year_first = NAN};
        rest = text;
        time = scan_clock(&rest);
    } else if (*rest) {
        rest += strspn(rest, BEFORE_CLOCK);
        time = scan_time_of_day(&rest);
        time -= scan_zone(&rest);
    }
    moment->day_first += time;
    moment->month_first += time;
    moment->year_first += time;
    return !*rest && !isnan(time);
}

bool moment_settle(const Moment *moment, double *seconds)
{
    *seconds = fmin(moment->day_first, moment->month_first);
    return *seconds == fmax(moment->day_first, moment->month_first) && !moment->has_dashes;
}

bool minutes_parse(const char *text, double *seconds)
{
    int minutes;
    if (!scan_field(&text, &minutes) || !accept(&text, ":")) {
        return false;
    }
    *seconds = minutes * MINUTE + scan_seconds(&text);
    return !*text && !isnan(*seconds);
}

bool date_parse(const char *text, double *seconds)
{
    Moment moment;
    return scan_date(&text, &moment) && !*text && isnan(moment.year_first) &&
           moment_settle(&moment, seconds);
}

static struct tm broken_down(double seconds)
{
    time_t whole = (time_t)floor(fmax(-END_OF_YEAR_9999, fmin(seconds, END_OF_YEAR_9999)));
    struct tm time;
    gmtime_r(&whole, &time);
    return time;
}

const char *date_text(Arena *arena, double seconds)
{
    struct tm time = broken_down(seconds);
    return arena_printf(arena, "%04d-%02d-%02d", time.tm_year + 1900, time.tm_mon + 1,
                        time.tm_mday);
}

const char *timestamp_text(Arena *arena, double seconds)
{
    struct tm time = broken_down(seconds);
    return arena_printf(arena, "%sT%02d:%02d:%02dZ", date_text(arena, seconds), time.tm_hour,
                        time.tm_min, time.tm_sec);
}

double date_add_months(double seconds, int months)
{
    struct tm time = broken_down(seconds);
    int month = time.tm_mon + months;
    double result = NAN;
    for (int day = time.tm_mday; isnan(result) && day > 0; day--) {
        result = midnight_of(time.tm_year + 1900 + month / 12, month % 12 + 1, day);
    }
    return result;
}

bool calendar_now(double *seconds, Error *error)
{
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    *seconds = (double)time(NULL);
    if (fixed && *fixed &&
        !(number_parse(fixed, seconds) && *seconds >= 0 && *seconds <= END_OF_YEAR_9999)) {
        return FAIL(error, NOWHERE,
                    "SOURCE_DATE_EPOCH is '%.40s'; set it to seconds since 1970, or unset it",
                    fixed);
    }
    return true;
}
