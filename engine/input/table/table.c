#include "engine/input/table/table.h"

size_t column_count(const ColumnSpec *specs)
{
    size_t count = 0;
    while (specs[count].name) {
        count++;
    }
    return count;
}
