#include "engine/input/table/table.h"

#include "engine/base/names.h"
#include "engine/base/text.h"

#include <string.h>

enum { MOST_NAMED = 40 };

size_t column_count(const ColumnSpec *specs)
{
    size_t count = 0;
    while (specs[count].name) {
        count++;
    }
    return count;
}

size_t column_named(const ColumnSpec *specs, const char *name)
{
    size_t column = 0;
    while (specs[column].name && !name_equal(specs[column].name, name)) {
        column++;
    }
    return column;
}

size_t column_with_role(const ColumnSpec *specs, ColumnRole role)
{
    size_t column = 0;
    while (specs[column].name && specs[column].role != role) {
        column++;
    }
    return column;
}

ColumnSpec *columns_copy(Arena *arena, const ColumnSpec *specs)
{
    size_t count = column_count(specs);
    return memcpy(NEW_ARRAY(arena, ColumnSpec, count + 1), specs, count * sizeof *specs);
}

bool column_takes(const ColumnSpec *spec, Dimension dimension)
{
    return unit_named(spec->unit)->dimension == dimension ||
           (spec->other_unit && unit_named(spec->other_unit)->dimension == dimension);
}

const Unit *table_unit_at(const Table *table, const ColumnSpec *specs, size_t column, size_t row)
{
    const Unit *unit = table->columns[column].unit;
    for (size_t i = 0; !unit && specs[i].name; i++) {
        const Column *units = &table->columns[i];
        unit = specs[i].kind == COLUMN_UNIT && units->texts ? unit_find(units->texts[row]) : NULL;
    }
    return unit;
}

const char *table_unused_sentence(Arena *arena, const Table *table)
{
    size_t count = table->unused.count;
    return arena_printf(arena, "the column%s %s %s not used.", text_plural(count),
                        text_some_of(arena, table->unused, MOST_NAMED),
                        count == 1 ? "was" : "were");
}

static void move_row(Table *table, const ColumnSpec *specs, size_t from, size_t to)
{
    table->lines[to] = table->lines[from];
    if (table->paths) {
        table->paths[to] = table->paths[from];
    }
    for (size_t i = 0; specs[i].name; i++) {
        const Column *column = &table->columns[i];
        if (column->numbers) {
            column->numbers[to] = column->numbers[from];
        } else if (column->texts) {
            column->texts[to] = column->texts[from];
        }
    }
}

void table_keep_rows(Table *table, const ColumnSpec *specs, const bool *keep)
{
    size_t kept = 0;
    for (size_t row = 0; row < table->rows; row++) {
        if (keep[row]) {
            move_row(table, specs, row, kept++);
        }
    }
    table->rows = kept;
}

const char *origin_mark(const char *origin)
{
    return name_equal(origin, "simulated") ? "MADE FROM SIMULATED DATA - NOT FOR A REAL MACHINE"
                                           : "MADE FROM PUBLISHED DATA - NOT FOR A REAL MACHINE";
}

void table_forget_places(Arena *arena, Table *table)
{
    arena_resize(arena, table->lines, 0, sizeof *table->lines);
    table->lines = NULL;
}
