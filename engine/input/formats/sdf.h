/* ASCII surface data files (ISO 25178-71), as a table of x, y and z. */
#pragma once

#include "engine/input/table/builder.h"

bool sdf_read(Arena *scratch, const Source *source, const char *encoding, Builder *builder,
              Error *error);
