/* What a workbook keeps outside its sheets: their names, the shared strings and the styles. */
#pragma once

#include "engine/input/files/archive.h"

/* How a number is shown, which is all that tells a time from a plain number. */
typedef enum { SHOWN_AS_NUMBER, SHOWN_AS_CLOCK, SHOWN_AS_DATE, SHOWN_AS_DURATION } Shown;

typedef struct {
    const char *name;
    const char *member;
    bool hidden;
} Sheet;

typedef struct {
    LIST(Sheet) sheets;
    Strings strings;
    LIST(Shown) styles;
    bool from_1904;
} XlsxParts;

bool xlsx_parts_read(Arena *arena, Archive *archive, XlsxParts *parts, Error *error);
