/* A column of clock times or timestamps. Whether dates are day-first or month-first is settled
 * from all its cells, and a column that leaves it open is refused. */
#pragma once

#include "engine/input/decimals.h"

typedef struct {
    Numbers day_first;
    Numbers month_first;
    bool not_day_first;
    bool not_month_first;
    Sighting doubtful;
} Times;

void times_add(Arena *arena, Times *times, const Moment *moment, const char *cell, size_t line);

/* Writes the seconds of every added cell to `column->numbers`. */
bool times_finish(const Times *times, DateOrder order, const char *path, Column *column,
                  Error *error);
