/* What a workbook keeps outside its sheets: their names, the shared strings and the styles. */
#pragma once

#include "engine/input/files/archive.h"
#include "engine/input/formats/cell_row.h"

typedef struct {
    const char *name;
    const char *member;
    bool hidden;
} XlsxSheet;

typedef struct {
    LIST(XlsxSheet) sheets;
    Strings strings;
    LIST(Shown) styles;
    bool from_1904;
    bool
        wants_calculation; /* its writer asks for the formulas to be calculated when it is opened */
} XlsxParts;

bool xlsx_parts_read(Arena *arena, Archive *archive, XlsxParts *parts, Error *error);
