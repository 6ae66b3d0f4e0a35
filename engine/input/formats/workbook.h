/* What the workbook formats share: the choice of a sheet, and its rows. Row numbers stand for line
 * numbers. */
#pragma once

#include "engine/input/layouts/merges.h"
#include "engine/input/layouts/sheet.h"

typedef struct Workbook Workbook;

/* Goes through the sheets in order. It is called twice: to choose one, and to read it. */
typedef bool (*SheetWalk)(void *format, Workbook *workbook, Error *error);

/* Without the key `sheet`, one visible sheet must have the wanted columns more surely than all
 * others. */
bool workbook_read(const Intake *intake, SheetWalk walk, void *format, Error *error);

/* Starts the next sheet. False if there are too many. */
bool workbook_enter(Workbook *workbook, const char *name, bool hidden, Error *error);

/* Whether more rows of this sheet are of any use. */
bool workbook_wants_rows(const Workbook *workbook);

/* Whether the chosen sheet has been read down to its header. */
bool workbook_has_header(const Workbook *workbook);

/* The merged cells of this sheet, for the format to add to. */
Merges *workbook_merges(Workbook *workbook);

/* Takes a row of trimmed cells with room for MAX_TABLE_COLUMNS, and may change it. */
bool workbook_add_row(Workbook *workbook, Row *row, Error *error);

/* Whether the table has room for so many rows of this sheet. */
bool workbook_has_room(const Workbook *workbook, size_t rows, Place place, Error *error);
