#include "engine/input/times.h"

#include <math.h>

void times_add(Arena *arena, Times *times, const Moment *moment, const char *cell, size_t line)
{
    LIST_PUSH(arena, &times->day_first, moment->day_first);
    LIST_PUSH(arena, &times->month_first, moment->month_first);
    times->not_day_first |= isnan(moment->day_first) != 0;
    times->not_month_first |= isnan(moment->month_first) != 0;
    if (moment->day_first != moment->month_first && !times->doubtful.line) {
        times->doubtful.line = line;
        snprintf(times->doubtful.text, sizeof times->doubtful.text, "%s", cell);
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

bool times_finish(const Times *times, DateOrder order, const char *path, Column *column,
                  Error *error)
{
    Place place = {path, times->doubtful.line};
    bool day_first = !times->not_day_first && order != DATES_MONTH_FIRST;
    bool month_first = !times->not_month_first && order != DATES_DAY_FIRST;
    if (!day_first && !month_first) {
        return FAIL(error, place,
                    "the dates from '%s' on do not all fit one order of day and month; write them "
                    "as 2026-03-14",
                    times->doubtful.text);
    }
    if (day_first && month_first && !readings_agree(times)) {
        return FAIL(error, place,
                    "'%s' is ambiguous, as it may be day-first or month-first; add `date_order = "
                    "day-first` or "
                    "`date_order = month-first` to the test",
                    times->doubtful.text);
    }
    const Numbers *chosen = day_first ? &times->day_first : &times->month_first;
    for (size_t i = 0; i < chosen->count; i++) {
        column->numbers[i] = chosen->items[i];
    }
    if (column->form == MOMENT_CLOCK) {
        run_past_midnight(column->numbers, chosen->count);
    }
    return true;
}
