/* The rows of a sheet, gathered into checks. */
#pragma once

#include "engine/input/table/table.h"

extern const ColumnSpec SHEET_COLUMNS[];

typedef enum { TAKE_WORST, TAKE_RANGE, TAKE_MEAN } Take;

#define TAKE_NAMES "worst|range|mean"

/* Numbers are in internal units, or as written if the unit is not known. */
typedef struct {
    const char *name;
    const char *description; /* "" if there is none */
    Strings remarks;
    const Unit *unit;
    Take take;
    Numbers values;
    Strings written;
    double lower, upper; /* the sheet's limits, or NaN */
    bool is_verdict;     /* it is answered with such words as ok and nok */
    Place place, first_empty;
} Check;

typedef struct {
    LIST(Check) checks;
    size_t headings; /* rows with no name and no value, which were left out */
} Sheet;

bool sheet_gather(Arena *arena, Table *table, Sheet *sheet, Error *error);
