#include "reports/pdf/protocol.h"

#include "engine/base/names.h"
#include "reports/pdf/result_cells.h"

#include <math.h>
#include <string.h>

/* No number or unit may wrap, so the results take what they need, and the suite's own columns share
 * the rest. Shares are in points. */
static void fit_protocol(const Flow *flow, const Grid *grid, GridColumn *columns, size_t own)
{
    const double least[RESULT_CELLS] = {32, 24, 26, 36, 38, 84};
    const double padding = 9;
    const double widest = 72;
    double rest = flow->width;
    double shares = 0;
    for (size_t k = 0; k < RESULT_CELLS; k++) {
        double width = least[k];
        for (size_t i = own + k; i < grid->cells.count; i += grid->column_count) {
            const char *text = grid->cells.items[i].text;
            width = fmax(
                width,
                text ? fmin(canvas_width(&flow->canvas, text, STYLE_CELL) + padding, widest) : 0);
        }
        rest -= columns[own + k].share = width;
    }
    for (size_t i = 0; i < own; i++) {
        shares += columns[i].share;
    }
    for (size_t i = 0; i < own; i++) {
        columns[i].share *= fmax(rest, 2 * widest) / shares;
    }
}

/* A suite's own rows, in its own order, each with the result of its metric. The last cell of a row
 * is small print under the first. */
static void draw_protocol(Flow *flow, const Listing *listing, const Metrics *metrics, bool guarded)
{
    Arena *arena = flow->canvas.arena;
    size_t own = listing->headings.count - 1;
    GridColumn *columns = NEW_ARRAY(arena, GridColumn, own + RESULT_CELLS);
    for (size_t i = 0; i < own; i++) {
        columns[i] = (GridColumn){listing->headings.items[i], i ? 16 : 38, ALIGN_LEFT};
    }
    memcpy(columns + own, RESULT_COLUMNS, sizeof RESULT_COLUMNS);
    Grid grid = {.columns = columns, .column_count = own + RESULT_CELLS};
    Cell *row = NEW_ARRAY(arena, Cell, grid.column_count);
    for (size_t r = 0; r < metrics->count; r++) {
        const char *const *cells = listing->cells.items + r * (own + 1);
        for (size_t i = 0; i < own; i++) {
            row[i] = (Cell){cells[i], .below = !i && *cells[own] ? cells[own] : NULL};
        }
        result_cells_fill(arena, row + own, metrics->items[r], guarded);
        grid_add(arena, &grid, row);
    }
    fit_protocol(flow, &grid, columns, own);
    flow_subheading(flow, listing->caption);
    grid_draw(flow, &grid);
}

/* None unless every row has its metric, which a damaged record may lack. */
static Metrics metrics_of_rows(Arena *arena, const TestRecord *test, const Listing *listing)
{
    NameIndex names = {0};
    for (size_t i = 0; listing->metrics.count && i < test->metrics.count; i++) {
        name_index_add(arena, &names, test->metrics.items[i]->name);
    }
    Metrics metrics = {0};
    for (size_t i = 0; i < listing->metrics.count; i++) {
        size_t at = name_index_find(&names, listing->metrics.items[i]);
        if (at != NAME_ABSENT) {
            LIST_PUSH(arena, &metrics, test->metrics.items[at]);
        }
    }
    bool is_whole = names.names.count == test->metrics.count && listing->headings.count > 1 &&
                    metrics.count * listing->headings.count == listing->cells.count;
    return is_whole ? metrics : (Metrics){0};
}

Metrics protocols_draw(Flow *flow, const TestRecord *test, bool guarded)
{
    Arena *arena = flow->canvas.arena;
    NameIndex shown = {0};
    for (size_t i = 0; i < test->listings.count; i++) {
        Metrics metrics = metrics_of_rows(arena, test, test->listings.items[i]);
        if (metrics.count) {
            draw_protocol(flow, test->listings.items[i], &metrics, guarded);
        }
        for (size_t k = 0; k < metrics.count; k++) {
            name_index_add(arena, &shown, metrics.items[k]->name);
        }
    }
    Metrics rest = {0};
    for (size_t i = 0; i < test->metrics.count; i++) {
        if (name_index_find(&shown, test->metrics.items[i]->name) == NAME_ABSENT) {
            LIST_PUSH(arena, &rest, test->metrics.items[i]);
        }
    }
    return rest;
}
