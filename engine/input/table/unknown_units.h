/* A unit that the program does not know must neither lose to another nor hide a column. */
#pragma once

#include "engine/input/table/header.h"

/* Refuses a unit such as ft in a column's heading or in the cell below it. `claimed` is the unit
 * that the column would otherwise have, or NULL. */
bool unknown_units_check_present(Arena *arena, const ColumnSpec *spec, const Heading *heading,
                                 const char *unit_cell, const Unit *claimed, Place place,
                                 Error *error);

/* Looks among `count` headings for the optional columns that were not found. A name followed
 * by something like a unit is an error, and one followed by other text adds to `notes`. */
bool unknown_units_check_absent(Arena *arena, const ColumnSpec *specs, const Match *matches,
                                const Heading *headings, size_t count, Strings *notes, Place place,
                                Error *error);
