/* The rows of a table, sorted out by the name in one column. */
#pragma once

#include "engine/input/table/table.h"

typedef struct {
    const char *name; /* as first spelt */
    Indices rows;
} Group;

typedef LIST(Group) Groups;

/* Groups come in order of first appearance, and letter case is ignored. Rows that have no name,
 * for an empty cell or an absent column, go by `unnamed`. */
Groups table_groups(Arena *arena, const Table *table, size_t column, const char *unnamed);

/* The same by a number, to nine decimals of its internal unit. These groups have no names. */
Groups table_groups_by_number(Arena *arena, const Table *table, size_t column);

/* One column's numbers in the group's rows. */
double *group_numbers(Arena *arena, const Group *group, const Column *column);
