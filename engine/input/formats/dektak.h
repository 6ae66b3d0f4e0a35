/* A Dektak profiler's CSV export, as a table of x (or position) and z. */
#pragma once

#include "engine/input/table/builder.h"

bool dektak_read(Arena *scratch, const Source *source, const char *encoding, Builder *builder,
                 Error *error);
