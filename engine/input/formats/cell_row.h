/* A row of a workbook, put together cell by cell. */
#pragma once

#include "engine/base/capacity.h"
#include "engine/base/text.h"
#include "engine/input/table/header.h"

/* How a number is shown, which is all that tells a time from a plain number. */
typedef enum {
    SHOWN_AS_NUMBER,
    SHOWN_AS_CLOCK,
    SHOWN_AS_DATE,
    SHOWN_AS_DURATION,
    SHOWN_AS_PERCENT
} Shown;

typedef struct {
    Place place;
    Text *bytes;  /* the cells, each ending in a NUL, after an empty one */
    size_t start; /* of the open cell */
    size_t count;
    size_t offsets[MAX_TABLE_COLUMNS];
    char *cells[MAX_TABLE_COLUMNS];
} CellRow;

NEVER_NULL CellRow *cell_row_create(Arena *arena, const char *path);
void cell_row_begin(CellRow *row, size_t line);

/* Each adds to the open cell. A time is passed on as the text that a CSV file would have. */
bool cell_row_add(CellRow *row, const char *text, Error *error);

/* `epoch` is the day number of 1970-01-01. */
void cell_row_add_time(CellRow *row, double days, Shown shown, double epoch);

/* A cell that shows 85 % holds 0.85. */
void cell_row_add_percent(CellRow *row, double fraction);

/* Drops what the open cell has so far. */
void cell_row_clear(CellRow *row);

/* Puts the open cell into `repeats` columns from `column` on, counting from 1, and opens the next.
 */
bool cell_row_close(CellRow *row, size_t column, size_t repeats, Error *error);

/* The trimmed cells, which last until the next row begins. */
Row cell_row_cells(CellRow *row);
