/* Making zip files and workbooks for tests. */
#pragma once

#include "tests/support/support.h"

/* Each member's path is its name. The list ends with a zeroed one. */
void put_zip(const char *path, const Source *members);

/* A workbook with one sheet for each of `sheets` (the XML inside sheetData), named S1, S2 and so
 * on. Cell style 1 is a date, 2 a clock time, 3 a duration and 4 a percentage. */
void put_workbook(const char *path, const char *shared_strings, const char *const *sheets,
                  size_t count);

/* The rows of a clean CSV file, for a sheet. */
const char *sheet_of_csv(const char *csv);
