#include "engine/input/table/groups.h"

#include "engine/base/names.h"

#include <math.h>

static void add_row(Arena *arena, Groups *groups, NameIndex *index, const char *name, size_t row)
{
    size_t number = name_index_add(arena, index, name);
    if (number >= groups->count) {
        LIST_PUSH(arena, groups, (Group){.name = name});
    }
    LIST_PUSH(arena, &groups->items[number].rows, row);
}

Groups table_groups(Arena *arena, const Table *table, size_t column, const char *unnamed)
{
    const Column *names = &table->columns[column];
    Groups groups = {0};
    NameIndex index = {0};
    for (size_t row = 0; row < table->rows; row++) {
        add_row(arena, &groups, &index,
                names->present && *names->texts[row] ? names->texts[row] : unnamed, row);
    }
    return groups;
}

Groups table_groups_by_number(Arena *arena, const Table *table, size_t column)
{
    const double *numbers = table->columns[column].numbers;
    Groups groups = {0};
    NameIndex index = {0};
    const char *name = "";
    for (size_t row = 0; row < table->rows; row++) {
        name = row && numbers[row] == numbers[row - 1]
                   ? name
                   : arena_printf(arena, "%.0f", round(numbers[row] * 1e9) + 0.0);
        add_row(arena, &groups, &index, name, row);
    }
    return groups;
}

double *group_numbers(Arena *arena, const Group *group, const Column *column)
{
    double *numbers = NEW_ARRAY(arena, double, group->rows.count);
    for (size_t i = 0; i < group->rows.count; i++) {
        numbers[i] = column->numbers[group->rows.items[i]];
    }
    return numbers;
}
