#include "engine/input/table.h"

#include "engine/input/delimited.h"

bool table_read(Arena *arena, const Source *source, const ColumnSpec *specs,
                const TableOptions *options, Table *table, Error *error)
{
    Arena *scratch = arena_create();
    Builder *builder = builder_create(arena, scratch, source->path, specs, options);
    bool read = delimited_read(scratch, source, options->encoding, builder, error) &&
                builder_finish(builder, table, error);
    arena_destroy(scratch);
    return read;
}

size_t column_count(const ColumnSpec *specs)
{
    size_t count = 0;
    while (specs[count].name) {
        count++;
    }
    return count;
}
