/* The rows of a file, gathered into Moody's eight lines. */
#pragma once

#include "engine/input/table/table.h"
#include "suites/flatness/moody.h"

enum { PLATE_LINE, PLATE_SLOPE };

extern const ColumnSpec PLATE_COLUMNS[];

bool plate_gather(Arena *arena, const Table *table, double step, Plate *plate, Error *error);
