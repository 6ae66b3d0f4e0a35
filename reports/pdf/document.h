/* A PDF file, from its fonts to its bytes. All memory is that of the flow's canvas. */
#pragma once

#include "engine/base/text.h"
#include "reports/pdf/flow.h"

/* Gives the flow a canvas. `font` is a file, or NULL for the usual one. */
bool document_start(Arena *scratch, Flow *flow, const char *font, Error *error);

#define SIMULATED_WARNING "CONTAINS SIMULATED DATA"

/* What stands above and below every page. */
typedef struct {
    const char *kind, *number; /* "Report", and which */
    const char *machine;
    const char *version;
    const char *warning; /* or "" */
} Margins;

void document_draw_margins(Flow *flow, const Margins *margins);

/* The bytes of the file, in `arena`. */
Text *document_finish(Arena *arena, Flow *flow, const char *title, Error *error);
