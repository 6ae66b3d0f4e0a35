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

static bool scan_date(const char **text, Moment *moment)
{
    int first;
    int second;
    int third;
    int first_digits = scan_field(text, &first);
    char separator[2] = {**text, '\0'};
    if (!first_digits || !*separator || !strchr("-/. ", *separator)) {
        return false;
    }
    ++*text;
    bool named = scan_month_name(text, &second);
    if (!(named || (*separator != ' ' && scan_field(text, &second))) || !accept(text, separator)) {
        return false;
    }
    int third_digits = scan_field(text, &third);
    if (first_digits == 4) {
        moment->day_first = moment->month_first = midnight_of(first, second, third);
    } else if (third_digits == 4 || (third_digits == 2 && (named || *separator != '-'))) {
        int year = third_digits == 4 ? third : 2000 + third;
        moment->day_first = midnight_of(year, second, first);
        moment->month_first =
            named || *separator == '.' ? moment->day_first : midnight_of(year, first, second);
    } else {
        return false;
    }
    return !isnan(moment->day_first) || !isnan(moment->month_first);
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

bool moment_parse(const char *text, Moment *moment)
{
    const char *rest = text;
    double time = 0;
    if (!scan_date(&rest, moment)) {
        *moment = (Moment){MOMENT_CLOCK, 0, 0};
        rest = text;
        time = scan_clock(&rest);
    } else {
        moment->form = MOMENT_STAMP;
        if (*rest) {
            rest += strspn(rest, " ,Tt");
            time = scan_clock(&rest);
            time -= scan_zone(&rest);
        }
    }
    moment->day_first += time;
    moment->month_first += time;
    return !*rest && !isnan(time);
}

bool date_parse(const char *text, double *seconds)
{
    Moment moment;
    if (!scan_date(&text, &moment) || *text) {
        return false;
    }
    *seconds = fmin(moment.day_first, moment.month_first);
    return *seconds == fmax(moment.day_first, moment.month_first);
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
