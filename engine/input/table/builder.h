/* Turns rows of text cells into a Table. Every file format feeds this one builder, so that all
 * treat headers, units, numbers and missing readings alike. */
#pragma once

#include "engine/input/files/lines.h"
#include "engine/input/table/header.h"

typedef struct Builder Builder;

/* The table goes into `arena`, and working memory into `scratch`. */
Builder *builder_create(Arena *arena, Arena *scratch, const char *path, const ColumnSpec *specs,
                        const TableOptions *options);

/* The header */

/* Takes a row that names every required column. */
void builder_take_header(Builder *builder, const Row *row);

/* For a format whose columns are fixed: takes `headings` ("x_mm,y_mm") as the header, whatever the
 * campaign maps. False if the test needs other columns. */
bool builder_name_columns(Builder *builder, const char *headings, Place place, Error *error);

/* Whether that has succeeded. */
bool builder_is_by_format(const Builder *builder);

/* The number of cells in the header, and where each wanted column is in it. */
size_t builder_width(const Builder *builder);
const Match *builder_matches(const Builder *builder);

/* The header as it was taken, in the table's arena; empty if there was none. */
Row builder_headings(const Builder *builder);

/* Takes the units from a row of headings that the header replaces, if it has any. */
bool builder_check_units(Builder *builder, const Row *row, Error *error);

/* Whether the header has a column of dates beside its times. */
bool builder_has_dates(const Builder *builder);

/* What `unit.NAME` gives for a column, or NULL. */
const Unit *builder_stated_unit(Builder *builder, const char *name);

/* Says that the reader took a unit for this column on trial, as `assume_units` allows. */
void builder_assume_unit(Builder *builder, const char *name);

/* What the reader knows */

/* Each passes a sentence about the file on to the report. */
void builder_note(Builder *builder, const char *format, ...) PRINTF_LIKE(2, 3);
void builder_caution(Builder *builder, const char *format, ...) PRINTF_LIKE(2, 3);

/* Notes `origin: simulated` or `origin: published` in the text after a comment's `#`. */
void builder_comment(Builder *builder, const char *comment);

/* Says that a comma in a number is a decimal comma unless some cell contradicts it. */
void builder_expect_decimal_comma(Builder *builder);

/* Says that commas part the cells, so that a decimal comma would cut a number in two. */
void builder_expect_cut_numbers(Builder *builder);

/* Says that cells past the header are remarks beside the table, and no sign of a shifted row. */
void builder_expect_remarks(Builder *builder);

/* Says which lines the cells come from, so that a name in an assumed encoding gets a note. */
void builder_expect_lines(Builder *builder, const LineReader *lines);

/* Their encoding so far, or NULL if the file is no text. */
const char *builder_encoding(const Builder *builder);

/* Whether some of those lines were not UTF-8, and were taken for Windows-1252. */
bool builder_assumes_encoding(const Builder *builder);

/* Says that an empty cell may hide a value, and a clock time whole days: an .xls workbook. */
void builder_distrust_cells(Builder *builder);

/* Says that the rows are put together from cells that stood side by side. For messages, `cells`
 * tells where in the file's own row each cell of the current one stood. */
void builder_expect_reshaped(Builder *builder, const size_t *cells);

/* The rows */

/* Takes the cells of a comment below the header, without the `#`. If they have the shape of a row,
 * returns true, and the table gets a note. */
bool builder_skip_comment(Builder *builder, const Row *row);

/* Takes a row below the header: units, readings or nothing. A row that fails is not added. */
bool builder_add_row(Builder *builder, const Row *row, Error *error);

/* Checks a row of the file against the width of the file's header, as builder_add_row does. */
bool builder_check_width(Builder *builder, const Row *row, size_t width, Error *error);

/* Whether nothing is left to learn from a row that holds only numbers with decimal points, so that
 * it may go to builder_add_numbers. Once true, it stays so. */
bool builder_takes_numbers(const Builder *builder);

/* Takes a number for each cell of the header. NaN is a missing reading. */
bool builder_add_numbers(Builder *builder, const double *cells, Place place, Error *error);

/* The same for many rows, which several threads may put in any order. Opening fails where rows must
 * be looked at in turn, and putting for one with a missing reading. Closing keeps the first
 * `count`. */
bool builder_open_rows(Builder *builder, size_t count);
bool builder_put_numbers(const Builder *builder, size_t index, const double *cells, size_t line);
void builder_close_rows(Builder *builder, size_t count);

/* The messages for the limits on rows and columns. Always false. */
bool builder_too_long(Place place, Error *error);
bool builder_too_wide(Place place, Error *error);

bool builder_finish(Builder *builder, Table *table, Error *error);
