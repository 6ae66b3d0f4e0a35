/* One sheet of an .xlsx workbook, as a table. Row numbers stand for line numbers. */
#pragma once

#include "engine/input/archive.h"
#include "engine/input/builder.h"

/* Without `sheet`, exactly one visible sheet must have the columns that are wanted. */
bool workbook_read(Arena *scratch, Archive *archive, const char *sheet, Builder *builder,
                   Error *error);
