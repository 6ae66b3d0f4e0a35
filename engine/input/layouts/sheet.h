/* Rows of cells as a person laid them out, from a text file or a workbook. It finds the header and
 * the layout, and gives the builder a row for each reading. */
#pragma once

#include "engine/input/layouts/candidate.h"
#include "engine/input/layouts/search.h"

typedef struct Sheet Sheet;

NEVER_NULL Sheet *sheet_create(const Intake *intake);

/* Whether the table starts with this row, which changes nothing. `above` is the row before it that
 * is not empty, or NULL. With the key `header`, the table starts with its first readings. */
Fit sheet_fit(const Intake *intake, const Row *above, const Row *row);

/* Counts a row that stands above the table, for a note. */
void sheet_pass_over(Sheet *sheet, const char *text, Place place);

/* Starts the table with rows that fit. */
bool sheet_start(Sheet *sheet, const Row *above, const Row *row, Error *error);

/* Explains why no row fitted, and returns what search_explain does. */
const char *sheet_explain(Search *search, Error *error);

/* How many cells a row must have, and how many readings it gives. */
size_t sheet_width(const Sheet *sheet);
size_t sheet_readings_per_row(const Sheet *sheet);

bool sheet_add_row(Sheet *sheet, const Row *row, Error *error);

/* Takes the cells of a comment below the header, without the `#`. Returns whether the `#` might
 * instead be the start of a name in the first cell. */
bool sheet_add_comment(Sheet *sheet, const Row *row);

/* Notes what was left out. */
bool sheet_finish(const Sheet *sheet, Error *error);
