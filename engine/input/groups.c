#include "engine/input/groups.h"

#include "engine/base/names.h"

Groups table_groups(Arena *arena, const Table *table, size_t column, const char *unnamed)
{
    const Column *names = &table->columns[column];
    Groups groups = {0};
    NameIndex index = {0};
    for (size_t row = 0; row < table->rows; row++) {
        const char *name = names->present && *names->texts[row] ? names->texts[row] : unnamed;
        size_t number = name_index_add(arena, &index, name);
        if (number >= groups.count) {
            LIST_PUSH(arena, &groups, (Group){.name = name});
        }
        LIST_PUSH(arena, &groups.items[number].rows, row);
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
