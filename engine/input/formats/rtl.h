/* Renishaw .rtl files, as a table of target, direction, run and deviation. The format is known from
 * descriptions only. */
#pragma once

#include "engine/input/table/builder.h"

bool rtl_read(Arena *scratch, const Source *source, const char *encoding, Builder *builder,
              Error *error);
