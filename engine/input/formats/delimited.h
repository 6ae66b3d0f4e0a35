/* Tables saved as text, with commas, semicolons, tabs or blanks between the cells. */
#pragma once

#include "engine/input/table/builder.h"

/* The separator is the one with which some line names all the required columns. */
bool delimited_read(Arena *scratch, const Source *source, const char *encoding, Builder *builder,
                    Error *error);
