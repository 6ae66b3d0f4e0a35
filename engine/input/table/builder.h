/* Turns rows of text cells into a Table. Every file format feeds this one builder, so that all
 * treat headers, units, numbers and missing readings alike. */
#pragma once

#include "engine/input/table/header.h"

typedef struct Builder Builder;

/* The table goes into `arena`, and working memory into `scratch`. */
Builder *builder_create(Arena *arena, Arena *scratch, const char *path, const ColumnSpec *specs,
                        const TableOptions *options);

/* Another for the same table, to try a header on. It remembers the rows that came near to one. */
Builder *builder_fresh(const Builder *builder);

/* The number of cells in the header. */
size_t builder_width(const Builder *builder);

/* Takes the row as the header if it names every required column. */
bool builder_try_header(Builder *builder, const Row *row);

/* For a format whose columns are fixed: takes `headings` ("x_mm,y_mm") as the header, whatever the
 * campaign maps. False if the test needs other columns. */
bool builder_name_columns(Builder *builder, const char *headings, Place place, Error *error);

/* Passes a sentence about the file on to the report. */
void builder_note(Builder *builder, const char *note);

/* Explains why none of the rows that were tried is the header. Always false. */
bool builder_no_header(const Builder *builder, Error *error);

/* Notes `origin: simulated` or `origin: published` in the text after a comment's `#`. */
void builder_comment(Builder *builder, const char *comment);

/* Says that a comma in a number is a decimal comma unless some cell contradicts it. */
void builder_expect_decimal_comma(Builder *builder);

/* Says that commas part the cells, so that a decimal comma would cut a number in two. */
void builder_expect_cut_numbers(Builder *builder);

/* The wanted column that is first in a row, or NULL. */
const ColumnSpec *builder_first_column(const Builder *builder);

/* Takes the cells of a comment below the header, without the `#`. If they have the shape of a row,
 * returns true, and the table gets a note. */
bool builder_skip_comment(Builder *builder, const Row *row);

/* Takes a row below the header: units, readings or nothing. */
bool builder_add_row(Builder *builder, const Row *row, Error *error);

/* Whether nothing is left to learn from a row that holds only numbers with decimal points, so that
 * it may go to builder_add_numbers. Once true, it stays so. */
bool builder_takes_numbers(const Builder *builder);

/* Takes a number for each cell of the header. NaN is a missing reading. */
bool builder_add_numbers(Builder *builder, const double *cells, Place place, Error *error);

/* The messages for the limits on rows and columns. Always false. */
bool builder_too_long(Place place, Error *error);
bool builder_too_wide(Place place, Error *error);

bool builder_finish(Builder *builder, Table *table, Error *error);
