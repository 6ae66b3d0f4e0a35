/* One heading, taken apart into a name and a unit. */
#pragma once

#include "engine/base/units.h"

typedef struct {
    const char *whole; /* on one line */
    const char *name;
    const Unit *unit;
    const char *unknown_unit; /* text in brackets that is no unit */
    double factor;            /* one count is so many of the unit; NaN if it is ambiguous */
} Heading;

/* Reads "time_min", "time (min)", "Time [min]", "time/min", "time, min" and "time in min". */
Heading heading_parse(Arena *arena, const char *text);

/* The same for a cell below a heading, which need not have a name: "um", "(x0.001 mm)". */
Heading heading_parse_below(Arena *arena, const char *cell);

/* Whether the heading is `wanted`, with or without its unit. */
bool heading_is(Arena *arena, const Heading *heading, const char *wanted);

/* Whether its name is among `choices` ("upper tol|+tol"), apart from blanks, underscores and
 * points.
 */
bool heading_is_among(Arena *arena, const Heading *heading, const char *choices);

/* A unit such as ft that a heading ends in or a cell holds, or NULL. */
const char *heading_foreign_unit(Arena *arena, const char *text);

/* The unit in a cell such as "um", "(um)" or "[um]", or NULL. */
const Unit *heading_unit_cell(Arena *arena, const char *cell);
