/* Finds the wanted columns in a row of headings. */
#pragma once

#include "engine/input/table/heading.h"
#include "engine/input/table/table.h"

typedef struct {
    char **cells; /* trimmed */
    size_t count;
    Place place;
} Row;

#define NO_CELL ((size_t)-1)

/* "" for a cell that the row lacks. */
static inline const char *row_cell(const Row *row, size_t cell)
{
    return cell < row->count ? row->cells[cell] : "";
}

Row row_copy(Arena *arena, const Row *row);

/* The number of cells up to the last that is not empty. */
size_t row_filled(const Row *row);

/* The first cell that is not empty, or `count`. */
size_t row_first_filled(const Row *row);

/* Where a wanted column is. */
typedef struct {
    bool found;
    bool by_alias;
    size_t cell;
    size_t rival; /* a second cell that fits as well, or 0 */
    Heading heading;
} Match;

/* How many of its cells are numbers or times. */
size_t row_values(const Row *row);

/* One Heading per cell. */
NEVER_NULL Heading *header_parse(Arena *arena, const Row *row);

/* What `column.NAME` says of a column, or NULL. */
const char *header_mapped(const TableOptions *options, size_t column);

/* A quick test that spares the work of matching on rows of plain numbers. */
bool header_is_possible(const Row *row, const ColumnSpec *specs, const TableOptions *options);

/* One Match per column. A column's own name outranks its aliases, and those outrank a stand-in. */
NEVER_NULL Match *header_match(Arena *arena, const Heading *headings, size_t count,
                               const ColumnSpec *specs, const TableOptions *options);

/* Whether the table cannot do without this column, and has neither it nor a stand-in. */
bool header_lacks(const ColumnSpec *specs, const TableOptions *options, const Match *matches,
                  size_t column);

/* Whether some column was found in this cell. */
bool header_takes(const ColumnSpec *specs, const Match *matches, size_t cell);
