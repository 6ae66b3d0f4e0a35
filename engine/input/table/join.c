#include "engine/input/table/join.h"

#include "engine/base/names.h"
#include "engine/base/path.h"
#include "engine/base/text.h"

#include <string.h>

static bool check_alike(const ColumnSpec *specs, const Table *first, const Table *other,
                        Error *error)
{
    for (size_t i = 0; specs[i].name; i++) {
        const Column *a = &first->columns[i];
        const Column *b = &other->columns[i];
        if (a->present != b->present || a->form != b->form || !a->unit != !b->unit ||
            (a->unit && a->unit->dimension != b->unit->dimension)) {
            return FAIL(error, (Place){other->path, 0},
                        "it differs from %s in having the column '%s', or in what that holds; give "
                        "all the files the same columns",
                        path_file_name(first->path), specs[i].name);
        }
    }
    return true;
}

static void append(const ColumnSpec *specs, const Table *table, Table *joined)
{
    size_t at = joined->rows;
    for (size_t i = 0; specs[i].name; i++) {
        const Column *from = &table->columns[i];
        Column *to = &joined->columns[i];
        if (to->numbers) {
            memcpy(to->numbers + at, from->numbers, table->rows * sizeof *to->numbers);
        } else if (to->texts) {
            memcpy(to->texts + at, from->texts, table->rows * sizeof *to->texts);
        }
        to->fault = to->fault ? to->fault : from->fault;
    }
    for (size_t row = 0; row < table->rows; row++) {
        joined->lines[at + row] = table->lines[row];
        joined->paths[at + row] = table->path;
    }
    joined->rows += table->rows;
    joined->missing += table->missing;
    joined->origin = table->origin > joined->origin ? table->origin : joined->origin;
    joined->by_format &= table->by_format;
}

/* `offset` is that of a list of texts in a Table. */
static Strings gathered(Arena *arena, const Table *tables, size_t count, size_t offset,
                        bool names_files)
{
    NameIndex texts = {0};
    LIST(Strings) files = {0};
    for (size_t t = 0; t < count; t++) {
        const Strings *own = (const Strings *)((const char *)&tables[t] + offset);
        for (size_t i = 0; i < own->count; i++) {
            size_t at = name_index_add(arena, &texts, own->items[i]);
            if (at >= files.count) {
                LIST_PUSH(arena, &files, (Strings){0});
            }
            LIST_PUSH(arena, &files.items[at], path_file_name(tables[t].path));
        }
    }
    for (size_t i = 0; names_files && i < files.count; i++) {
        if (files.items[i].count < count) {
            texts.names.items[i] =
                arena_printf(arena, "in %.200s, %s", text_join(arena, files.items[i], " and "),
                             texts.names.items[i]);
        }
    }
    return texts.names;
}

bool tables_join(Arena *arena, const char *path, const ColumnSpec *specs, const Table *tables,
                 size_t count, Table *joined, Error *error)
{
    size_t rows = 0;
    for (size_t t = 0; t < count; t++) {
        if (!check_alike(specs, &tables[0], &tables[t], error)) {
            return false;
        }
        rows += tables[t].rows;
    }
    *joined = (Table){.path = path,
                      .columns = NEW_ARRAY(arena, Column, column_count(specs)),
                      .lines = NEW_ARRAY(arena, uint32_t, rows),
                      .paths = NEW_ARRAY(arena, const char *, rows),
                      .notes = gathered(arena, tables, count, offsetof(Table, notes), true),
                      .cautions = gathered(arena, tables, count, offsetof(Table, cautions), true),
                      .unused = gathered(arena, tables, count, offsetof(Table, unused), false),
                      .by_format = true,
                      .reshaped = tables[0].reshaped,
                      .decimal = tables[0].decimal,
                      .comma_is_usual = tables[0].comma_is_usual};
    for (size_t i = 0; specs[i].name; i++) {
        Column *column = &joined->columns[i];
        *column = tables[0].columns[i];
        column->numbers = column->numbers ? NEW_ARRAY(arena, double, rows) : NULL;
        column->texts = column->texts ? NEW_ARRAY(arena, const char *, rows) : NULL;
    }
    for (size_t t = 0; t < count; t++) {
        append(specs, &tables[t], joined);
    }
    return true;
}
