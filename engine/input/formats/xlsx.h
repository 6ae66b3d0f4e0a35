/* One sheet of an .xlsx workbook, as a table. Row numbers stand for line numbers. */
#pragma once

#include "engine/input/files/archive.h"
#include "engine/input/table/builder.h"

/* Without `sheet`, exactly one visible sheet must have the columns that are wanted. */
bool xlsx_read(Arena *scratch, Archive *archive, const char *sheet, Builder *builder, Error *error);
