/* What builder.c (the header), builder_units.c and builder_rows.c share. */
#pragma once

#include "engine/input/table/builder.h"
#include "engine/input/table/decimals.h"
#include "engine/input/table/spill.h"
#include "engine/input/table/times.h"

struct Builder {
    Arena *arena;
    Arena *scratch;
    const ColumnSpec *specs;
    const TableOptions *options;
    size_t count; /* of columns wanted */
    Heading *headings;
    Place header;
    Strings header_cells;
    size_t width; /* of the header, in cells */
    bool units_settled;
    size_t unit_column; /* `count` if there is none */
    Decimals decimals;
    Spill spill;
    size_t commented_rows, first_commented_line;
    Times *times;
    Table table;
    size_t capacity;
    struct {
        size_t score;
        size_t lacking;
        Strings cells;
        Place place;
    } nearest; /* the row that came closest to being the header */
};

static inline const char *cell_of(const Builder *builder, const Row *row, size_t column)
{
    const Heading *heading = &builder->headings[column];
    return heading->found && heading->cell < row->count ? row->cells[heading->cell] : "";
}

static inline bool is_numeric(const ColumnSpec *spec)
{
    return spec->kind == COLUMN_NUMBER || spec->kind == COLUMN_TIME;
}

static inline bool bad_cell(const Builder *builder, const Row *row, size_t i, const char *complaint,
                            Error *error)
{
    return FAIL(error, row->place, "'%.60s' in column %zu (%s) %s", cell_of(builder, row, i),
                builder->headings[i].cell + 1, builder->specs[i].name, complaint);
}

bool builder_is_unit_row(const Builder *builder, const Row *row);

/* Fixes each column's unit, before the first row. `units` is the row of units, or NULL. */
bool builder_settle_columns(Builder *builder, const Row *units, Error *error);

bool builder_unit_of_cell(const Builder *builder, const Row *row, size_t i, const Unit **unit,
                          Error *error);
