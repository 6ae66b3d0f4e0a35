/* Reads a measurement file of any format. The format is told by the content, not by the name. */
#pragma once

#include "engine/input/table/table.h"

bool table_read(Arena *arena, const Source *source, const ColumnSpec *specs,
                const TableOptions *options, Table *table, Error *error);
