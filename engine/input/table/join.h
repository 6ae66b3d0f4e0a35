/* The tables of several files as one. */
#pragma once

#include "engine/input/table/table.h"

/* They must have the same columns. A note names its file, unless it holds for them all. */
bool tables_join(Arena *arena, const char *path, const ColumnSpec *specs, const Table *tables,
                 size_t count, Table *joined, Error *error);
