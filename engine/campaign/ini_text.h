/* Parses one INI file. */
#pragma once

#include "engine/campaign/document.h"

/* Reports every line that cannot be read, and every repeated section and key. */
Document ini_text_parse(Arena *arena, const Source *source, Faults *faults);
