/* The words that people and instruments put in cells. */
#pragma once

#include "engine/input/table/table.h"

/* What a workbook's reader puts in place of a formula that has no result. */
#define CELL_UNCALCULATED "=a formula that was never calculated"

/* Empty, or a mark such as NaN, Bad or ***. */
bool cell_is_missing(const char *cell);

/* +1, -1, or 0 if the cell is no direction. */
int cell_direction(const char *cell);

/* Whether the cell starts as a number does, or is a time. */
bool cell_is_value(const char *cell);

/* Whether all of the cell is a number, with either decimal mark, or a time. */
bool cell_is_whole_value(const char *cell);

/* The cell without the sign of a diameter before it. */
const char *cell_without_diameter(const char *cell);

/* Whether both are one name, or one number. */
bool cells_equal(const char *a, const char *b);
