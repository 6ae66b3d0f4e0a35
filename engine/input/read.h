/* Reads a measurement file of any format. The format is told by the content, not by the name. */
#pragma once

#include "engine/input/table/intake.h"

bool table_read(Arena *arena, const Source *source, const ColumnSpec *specs,
                const TableOptions *options, Table *table, Error *error);

/* The same, and tells what was seen of the file even if it cannot be read so. */
bool table_read_showing(Arena *arena, const Source *source, const ColumnSpec *specs,
                        const TableOptions *options, Table *table, Glance *glance, Error *error);
