/* Which rows count: those that `where.` keeps, and that a `valid` column does not mark with 0. */
#pragma once

#include "engine/base/names.h"
#include "engine/input/table/header.h"

typedef enum { ROW_COUNTS, ROW_INVALID, ROW_FILTERED } Standing;

typedef struct {
    Arena *arena;
    Filters filters;
    size_t *cells; /* of the filters */
    size_t valid;  /* its cell, or NO_CELL */
    size_t kept, filtered, filtered_empty;
    size_t refusing;   /* the filter that turned the last row away */
    NameIndex *others; /* for each filter, a few of the texts that it turned away */
    size_t odd_line;   /* the first where `valid` is neither 1 nor 0 */
} Selection;

/* Finds the columns among `count` headings. A filter may also name one of `specs`. */
bool selection_start(Arena *arena, Selection *selection, const Heading *headings, size_t count,
                     const ColumnSpec *specs, const Match *matches, Filters filters, Place place,
                     Error *error);

static inline bool selection_is_active(const Selection *selection)
{
    return selection->filters.count || selection->valid != NO_CELL;
}

bool selection_takes(const Selection *selection, size_t cell);

Standing selection_of_row(Selection *selection, const Row *row);
Standing selection_of_numbers(Selection *selection, const double *cells, Place place);

/* Adds to `notes` what was left out. Fails if the filters kept nothing. */
bool selection_finish(const Selection *selection, Arena *arena, Strings *notes, Place place,
                      Error *error);
