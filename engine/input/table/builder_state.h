/* What the builder's files share: builder.c (the header), builder_units.c, builder_cells.c,
 * builder_rows.c and builder_finish.c. */
#pragma once

#include "engine/input/table/builder.h"
#include "engine/input/table/decimals.h"
#include "engine/input/table/selection.h"
#include "engine/input/table/spill.h"
#include "engine/input/table/times.h"

/* No reading in mm, rad or s comes near this. Instruments write 9.9E37 for an overflow. */
#define LARGEST_READING 1e15

/* How often something was seen, and where first. */
typedef struct {
    size_t count, first_line;
} Sightings;

struct Builder {
    Arena *arena;
    Arena *scratch;
    const ColumnSpec *specs;
    const TableOptions *options;
    size_t count; /* of columns wanted */
    Match *matches;
    Place header;
    const Heading *headings;
    size_t width;       /* of the header, in cells */
    bool settled;       /* the columns and their units */
    size_t unit_column; /* `count` if there is none */
    size_t date_cell;   /* or NO_CELL */
    Selection selection;
    Decimals decimals;
    Spill spill;
    Times *times;
    const char **above;      /* the last text of each column, also of a row that was left out */
    const LineReader *lines; /* of a text file */
    bool has_remarks, distrusts_cells;
    const size_t *origins; /* see builder_expect_reshaped */
    Indices unheaded;      /* cells with no heading, in which nothing has been seen yet */
    Sightings commented, beside, unplaced;
    size_t unplaced_column;
    const char *assumed_name; /* the first whose letters depend on the encoding */
    Table table;
    size_t capacity;
};

static inline void sightings_add(Sightings *sightings, Place place)
{
    sightings->first_line = sightings->count++ ? sightings->first_line : place.line;
}

static inline const char *cell_of(const Builder *builder, const Row *row, size_t column)
{
    const Match *match = &builder->matches[column];
    return match->found ? row_cell(row, match->cell) : "";
}

static inline bool bad_cell(const Builder *builder, const Row *row, size_t i, const char *complaint,
                            Error *error)
{
    size_t cell = builder->matches[i].cell;
    return FAIL(error, row->place, "'%.60s' in column %zu (%s) %s", cell_of(builder, row, i),
                (builder->origins ? builder->origins[cell] : cell) + 1, builder->specs[i].name,
                complaint);
}

/* Keeps the error as the fault of a lenient column, and is then true. */
bool builder_forgive(Builder *builder, size_t i, const Error *error);

bool builder_is_unit_row(const Builder *builder, const Row *row);

/* Fixes the columns and their units, before the first row. `units` is the row of units, or NULL. */
bool builder_settle_columns(Builder *builder, const Row *units, Error *error);

bool builder_unit_of_cell(const Builder *builder, const Row *row, size_t i, const Unit **unit,
                          Error *error);

/* Refuses a cell whose value the workbook has not saved, or not given. */
bool builder_check_saved(const Builder *builder, const char *cell, const char *name, Place place,
                         Error *error);

/* Puts one cell into the table's next row. A time that is not elapsed goes to `moment`. */
bool builder_read_cell(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error);

/* Takes the time of a row that is kept. */
bool builder_keep_time(Builder *builder, const Row *row, size_t i, const Moment *moment,
                       Error *error);

/* Remembers a text that will be printed, if the assumed encoding decides how. */
void builder_see_name(Builder *builder, const char *name);
