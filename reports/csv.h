/* One row per metric, for a spreadsheet. */
#pragma once

#include "engine/base/text.h"
#include "engine/record/record.h"

Text *csv_render(Arena *arena, const Record *record);

/* Cells for other CSV outputs. Each is followed by `end`, a comma or a line end. Text that a
 * spreadsheet would run as a formula gets a leading apostrophe. */
void csv_add_text(Text *out, const char *text, char end);
void csv_add_number(Text *out, double value, char end);
