/* X3P surfaces (ISO 25178-72), as a table of x, y and z. */
#pragma once

#include "engine/input/files/archive.h"
#include "engine/input/table/builder.h"

bool x3p_read(Arena *scratch, Archive *archive, Builder *builder, Error *error);
