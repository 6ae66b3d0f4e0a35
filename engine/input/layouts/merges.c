#include "engine/input/layouts/merges.h"

#include "engine/input/table/cells.h"

#include <stdlib.h>

void merges_add(Merges *merges, Merge range)
{
    if (range.left && range.left <= range.right && range.left <= MAX_TABLE_COLUMNS) {
        range.right = range.right < MAX_TABLE_COLUMNS ? range.right : MAX_TABLE_COLUMNS;
        size_t count = merges->ranges.count;
        merges->unsorted |= count && merges->ranges.items[count - 1].top > range.top;
        LIST_PUSH(merges->arena, &merges->ranges, range);
    }
}

static int compare_ranges(const void *a, const void *b)
{
    size_t first = ((const Merge *)a)->top;
    size_t second = ((const Merge *)b)->top;
    return (first > second) - (first < second);
}

static void hold(Merges *merges, const Merge *range, const char *value)
{
    char *text = arena_string(merges->arena, value);
    size_t right = cell_is_whole_value(text) ? range->right : range->left;
    for (; merges->width < right; merges->width++) {
        merges->held[merges->width].bottom = 0;
    }
    for (size_t cell = range->left - 1; cell < right; cell++) {
        merges->held[cell].text = text;
        merges->held[cell].bottom = range->bottom;
    }
}

void merges_fill(Merges *merges, Row *row)
{
    static char empty[] = "";
    size_t line = row->place.line;
    if (merges->unsorted) {
        qsort(merges->ranges.items + merges->next, merges->ranges.count - merges->next,
              sizeof(Merge), compare_ranges);
        merges->unsorted = false;
    }
    for (; merges->next < merges->ranges.count && merges->ranges.items[merges->next].top <= line;
         merges->next++) {
        const Merge *range = &merges->ranges.items[merges->next];
        if (range->top == line && *row_cell(row, range->left - 1)) {
            hold(merges, range, row->cells[range->left - 1]);
        }
    }
    for (size_t cell = 0; cell < merges->width; cell++) {
        if (merges->held[cell].bottom >= line) {
            while (row->count <= cell) {
                row->cells[row->count++] = empty;
            }
            row->cells[cell] = merges->held[cell].text;
        }
    }
}

void merges_release(Merges *merges)
{
    merges->width = 0;
}
