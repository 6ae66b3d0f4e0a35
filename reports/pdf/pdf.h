/* The acceptance report. */
#pragma once

#include "engine/base/source.h"
#include "engine/base/text.h"
#include "engine/record/record.h"

typedef struct {
    Sources files;     /* to embed, each with its bytes in memory and its name as its path */
    const char *words; /* what the report says of them, or NULL */
} Enclosures;

/* The bytes of the file, or NULL if a font, the logo or gnuplot fails. */
Text *pdf_render(Arena *arena, const Record *record, const Enclosures *enclosures, Error *error);
