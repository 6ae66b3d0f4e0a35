/* The values and limits of a sheet, which are text because each may be a number or a word. */
#pragma once

#include "engine/campaign/quantity.h"
#include "engine/campaign/rule.h"
#include "engine/input/table/decimals.h"

typedef struct {
    Arena *arena;
    Decimals decimals; /* of the values */
} Cells;

/* Reads a number, with or without a unit after it, or an answer. An empty cell gives NaN. The unit
 * is NULL unless the cell has one. */
bool cells_read_value(Cells *cells, const char *text, Place place, Quantity *value, Error *error);

/* Reads a limit as a campaign has it, or a bare size, or an answer. Read all the values first, and
 * check their `decimals`. */
bool cells_read_limit(const Cells *cells, const char *text, Place place, Rule *limit, Error *error);
