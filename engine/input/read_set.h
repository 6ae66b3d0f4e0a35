/* Several files as one table, in which their names fill some of the columns. */
#pragma once

#include "engine/input/files/file_set.h"
#include "engine/input/table/table.h"

/* `sources` has one for each member of the set. */
bool table_read_set(Arena *arena, const FileSet *set, const Source *sources,
                    const ColumnSpec *specs, const TableOptions *options, Table *table,
                    Error *error);
