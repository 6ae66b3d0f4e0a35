#include "engine/input/table/groups.h"

#include "engine/base/names.h"
#include "engine/base/number.h"

#include <math.h>
#include <string.h>

static void add_row(Arena *arena, Groups *groups, size_t number, const char *name, size_t row)
{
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
        const char *name = names->present && *names->texts[row] ? names->texts[row] : unnamed;
        add_row(arena, &groups, name_index_add(arena, &index, name), name, row);
    }
    return groups;
}

/* The bits of the rounded number serve as its name, since printing it would take most of the time.
 */
Groups table_groups_by_number(Arena *arena, const Table *table, size_t column)
{
    const double *numbers = table->columns[column].numbers;
    Groups groups = {0};
    NameIndex index = {0};
    for (size_t row = 0, at = 0; row < table->rows; row++) {
        if (!row || numbers[row] != numbers[row - 1]) {
            double rounded = round(numbers[row] * 1e9) + 0.0;
            int64_t bits;
            char name[32] = "";
            memcpy(&bits, &rounded, sizeof bits);
            number_put_scaled(name, bits, 0, 0);
            at = name_index_find(&index, name);
            at = at == NAME_ABSENT ? name_index_add(arena, &index, arena_string(arena, name)) : at;
        }
        add_row(arena, &groups, at, "", row);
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
