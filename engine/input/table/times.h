/* A column of clock times or timestamps. Whether dates are day-first or month-first is settled
 * from all its cells, and a column that leaves it open is refused. */
#pragma once

#include "engine/input/table/decimals.h"

typedef struct {
    Numbers day_first;
    Numbers month_first;
    Numbers year_first; /* of the cells that can be read so */
    bool not_day_first;
    bool not_month_first;
    Sighting doubtful;
    bool counts_minutes; /* 5:30 is minutes and seconds */
    bool counts_hours;
    bool joined; /* the dates come from a column of their own */
    bool has_several_dates, starts_at_zero;
    bool are_elapsed;        /* after all, so that only the first date counts */
    Moment date;             /* the latest of them, at midnight */
    double clock, days_past; /* the latest time of day, and the midnights since that date */
} Times;

/* Takes "mm:ss" or "hh:mm" from a heading or a cell in the row of units. */
void times_take_hint(Times *times, const char *text);

/* Reads a cell that is no plain number, as `moment_parse` does unless the column counts minutes.
 * Then the form is MOMENT_ELAPSED and `seconds` has the value. */
bool times_read(const Times *times, const char *cell, Moment *moment, double *seconds);

/* Makes a timestamp of a clock time and the `date` beside it. An empty date is the one above.
 * False if it is no date. */
bool times_join(Times *times, const char *date, Moment *moment);

/* Why a clock time cannot be trusted in a column with this unit, which may be NULL; or NULL. */
const char *times_doubt(const Times *times, const char *cell, const Unit *unit);

void times_add(Arena *arena, Times *times, const Moment *moment, const char *cell, size_t line);

/* Writes the seconds of every added cell to `column->numbers`. */
bool times_finish(const Times *times, DateOrder order, const char *path, Column *column,
                  Error *error);
