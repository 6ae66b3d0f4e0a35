#include "engine/input/table/times.h"

#include "engine/base/number.h"
#include "engine/maths/statistics.h"

#include <math.h>
#include <string.h>

void times_take_hint(Times *times, const char *text)
{
    bool two_fields = strchr(text, ':') == strrchr(text, ':');
    times->counts_minutes |= two_fields && (strcasestr(text, "m:s") || strcasestr(text, "min:s"));
    times->counts_hours |= strcasestr(text, "h:m") != NULL;
}

bool times_read(const Times *times, const char *cell, Moment *moment, double *seconds)
{
    if (times->counts_minutes && minutes_parse(cell, seconds)) {
        *moment = (Moment){.form = MOMENT_ELAPSED};
        return true;
    }
    *seconds = 0;
    return moment_parse(cell, moment);
}

static double midnight_before(double seconds)
{
    return DAY * floor(seconds / DAY);
}

/* A spreadsheet's count of days, as for 2026-03-14, is 46095; a logger's may be 1 or 20260314. */
static bool day_parse(const char *text, Moment *day)
{
    double count;
    size_t digits = strspn(text, "0123456789");
    if (digits == 8 && !text[digits]) {
        char stamp[sizeof "20260314 00:00"];
        snprintf(stamp, sizeof stamp, "%.8s 00:00", text);
        return moment_parse(stamp, day);
    }
    if (digits <= 5 && number_parse(text, &count) && count >= 0 && count == floor(count)) {
        double seconds = DAY * (count < DAYS_FROM_1900 ? count : count - DAYS_FROM_1900);
        *day = (Moment){MOMENT_STAMP, seconds, seconds, .year_first = NAN};
        return true;
    }
    return moment_parse(text, day) && day->form == MOMENT_STAMP;
}

/* Times that carry their own days, or that start at 0:00 and go on evenly as the date turns. */
static bool look_elapsed(const Times *times, double clock)
{
    return !times->has_several_dates && times->days_past == 0 &&
           (clock >= DAY ||
            (times->starts_at_zero && clock > times->clock && clock <= times->clock + HOUR));
}

bool times_join(Times *times, const char *date, Moment *moment)
{
    Moment day = times->date;
    if (*date ? !day_parse(date, &day) : !times->joined) {
        return false;
    }
    day = (Moment){MOMENT_STAMP, midnight_before(day.day_first), midnight_before(day.month_first),
                   midnight_before(day.year_first), day.has_dashes};
    double clock = moment->day_first;
    bool same_date = times->joined && (day.day_first == times->date.day_first ||
                                       day.month_first == times->date.month_first);
    times->are_elapsed |= times->joined && !same_date && look_elapsed(times, clock);
    same_date |= times->are_elapsed;
    /* A date that was filled in once, or copied down, does not stop at midnight. */
    times->days_past = same_date ? times->days_past + (clock < times->clock - DAY / 2) : 0;
    times->has_several_dates |= times->joined && !same_date;
    times->starts_at_zero |= !times->joined && clock == 0;
    times->joined = true;
    times->date = same_date ? times->date : day;
    times->clock = clock;
    clock += times->days_past * DAY;
    *moment = (Moment){MOMENT_STAMP, times->date.day_first + clock, times->date.month_first + clock,
                       times->date.year_first + clock, times->date.has_dashes};
    return true;
}

const char *times_doubt(const Times *times, const char *cell, const Unit *unit)
{
    /* A spreadsheet turns a typed 25:00 into 25 hours. */
    if (times->counts_minutes && cell[strspn(cell, "0")] != ':') {
        return "has hours, but the heading says mm:ss; write every time as hh:mm:ss, and head the "
               "column `time (hh:mm:ss)`";
    }
    if (unit && unit->scale < HOUR && !times->counts_hours &&
        strchr(cell, ':') == strrchr(cell, ':') && !strpbrk(cell, "mM")) {
        return "is ambiguous, as it may be hours and minutes or minutes and seconds; head the "
               "column `time (hh:mm)` or `time (mm:ss)`";
    }
    return NULL;
}

void times_add(Arena *arena, Times *times, const Moment *moment, const char *cell, size_t line)
{
    LIST_PUSH(arena, &times->day_first, moment->day_first);
    LIST_PUSH(arena, &times->month_first, moment->month_first);
    if (!isnan(moment->year_first)) {
        LIST_PUSH(arena, &times->year_first, moment->year_first);
    }
    times->not_day_first |= isnan(moment->day_first) != 0;
    times->not_month_first |= isnan(moment->month_first) != 0;
    if (moment->day_first != moment->month_first || times->year_first.count) {
        sighting_keep_first(&times->doubtful, cell, line);
    }
}

/* Within one day the order does not matter, since only differences of time are used. */
static bool readings_agree(const Times *times)
{
    double shift = times->day_first.items[0] - times->month_first.items[0];
    for (size_t i = 1; i < times->day_first.count; i++) {
        if (fabs(times->day_first.items[i] - times->month_first.items[i] - shift) > 1) {
            return false;
        }
    }
    return true;
}

static void run_past_midnight(double *seconds, size_t count)
{
    double days = 0;
    for (size_t i = 1; i < count; i++) {
        days += seconds[i] + days < seconds[i - 1] - DAY / 2 ? DAY : 0;
        seconds[i] += days;
    }
}

static double span_of(const Numbers *seconds)
{
    Tally tally = tally_of(seconds->items, seconds->count);
    return tally_range(&tally);
}

static bool skips_no_day(const Numbers *seconds, size_t count)
{
    bool unbroken = seconds->count == count && !isnan(seconds->items[0]);
    for (size_t i = 1; unbroken && i < count; i++) {
        unbroken = fabs(seconds->items[i] - seconds->items[i - 1]) < DAY;
    }
    return unbroken;
}

/* The order in which the dates turn just when the clock passes midnight, or NULL. */
static const Numbers *order_of_the_clock(const Times *times)
{
    const Numbers *const orders[] = {&times->day_first, &times->month_first, &times->year_first};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (skips_no_day(orders[i], times->day_first.count)) {
            return orders[i];
        }
    }
    return NULL;
}

static const Numbers *choose_order(const Times *times, DateOrder order, Place place, Error *error)
{
    bool detect = order == DATES_DETECT;
    bool day_first = !times->not_day_first && (detect || order == DATES_DAY_FIRST);
    bool month_first = !times->not_month_first && (detect || order == DATES_MONTH_FIRST);
    bool year_first = times->year_first.count == times->day_first.count;
    const Numbers *chosen = day_first ? &times->day_first : &times->month_first;
    if (!times->doubtful.line) {
        return &times->day_first;
    }
    const Numbers *by_clock = detect && times->joined ? order_of_the_clock(times) : NULL;
    if (by_clock) {
        return by_clock;
    }
    if (year_first && (order == DATES_YEAR_FIRST || (detect && !day_first && !month_first))) {
        return &times->year_first;
    }
    if (!day_first && !month_first) {
        error_set(error, place,
                  "the dates from '%s' on do not all fit one order of day and month; write them "
                  "as 2026-03-14",
                  times->doubtful.text);
        return NULL;
    }
    /* The wrong order turns a midnight into a year, so a longer reading is no rival. */
    if (detect && year_first && span_of(&times->year_first) < span_of(chosen) - 1) {
        error_set(error, place,
                  "'%s' is ambiguous, as its year may come first or last; add `date_order = "
                  "year-first`, `day-first` or `month-first` to the test",
                  times->doubtful.text);
        return NULL;
    }
    if (day_first && month_first && !readings_agree(times)) {
        error_set(error, place,
                  "'%s' is ambiguous, as it may be day-first or month-first; add `date_order = "
                  "day-first` or `date_order = month-first` to the test",
                  times->doubtful.text);
        return NULL;
    }
    return chosen;
}

bool times_finish(const Times *times, DateOrder order, const char *path, Column *column,
                  Error *error)
{
    const Numbers *chosen = choose_order(times, order, (Place){path, times->doubtful.line}, error);
    if (!chosen) {
        return false;
    }
    for (size_t i = 0; i < chosen->count; i++) {
        column->numbers[i] = chosen->items[i];
    }
    if (column->form == MOMENT_CLOCK) {
        run_past_midnight(column->numbers, chosen->count);
    }
    return true;
}
