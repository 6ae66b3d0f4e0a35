/* Finds the wanted columns, and their units, in a row of headings. */
#pragma once

#include "engine/input/table/table.h"

typedef struct {
    char **cells; /* trimmed */
    size_t count;
    Place place;
} Row;

typedef struct {
    bool found;
    size_t cell;
    size_t rival; /* a second cell that fits as well, or 0 */
    const char *heading;
    const Unit *unit;
    const char *unknown_unit; /* text in brackets that is no unit */
} Heading;

/* The name that a column goes by in this file. */
const char *header_wanted(const ColumnSpec *specs, const TableOptions *options, size_t column);

/* Fills one Heading per column. */
void header_match(Arena *arena, const Row *row, const ColumnSpec *specs,
                  const TableOptions *options, Heading *headings);

/* A unit such as ft that a heading ends in or a cell holds, or NULL. */
const char *header_foreign_unit(Arena *arena, const char *text);

/* The unit in a cell such as "um", "(um)" or "[um]", or NULL. */
const Unit *header_unit_cell(Arena *arena, const char *cell);
