/* The short table for a terminal or a log. */
#pragma once

#include "engine/base/text.h"
#include "engine/record/record.h"

Text *console_render(Arena *arena, const Record *record, bool colour);

/* The verdict's word, padded to a column. */
const char *console_verdict(Arena *arena, Verdict verdict, bool colour);

/* Adds text that is safe for a terminal, padded to `width` characters, and a blank. */
void console_add_padded(Text *out, const char *text, size_t width);
