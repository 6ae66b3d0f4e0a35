#include "reports/pdf/protocol.h"

#include "engine/base/text.h"
#include "reports/wording.h"

#include <math.h>

#define PADDING (2 * CELL_PADDING + 0.5)
#define WIDEST 82.0
#define ENOUGH_FOR_NAMES 145.0
#define LEAST_FOR_NAMES 60.0
#define SHORTEST_BAR 28.0

/* No number or unit may wrap, so each column takes what it needs, and the first has the rest. */
static void fit_columns(const Flow *flow, const Grid *grid, GridColumn *columns)
{
    double rest = flow->width;
    for (size_t k = 1; k < grid->column_count; k++) {
        columns[k].share =
            fmax(columns[k].share,
                 canvas_width(&flow->canvas, columns[k].heading, STYLE_HEADER) + PADDING);
        for (size_t i = k; i < grid->cells.count; i += grid->column_count) {
            columns[k].share =
                fmax(columns[k].share,
                     fmin(grid_cell_width(&flow->canvas, &grid->cells.items[i]), WIDEST));
        }
        rest -= columns[k].share;
    }
    GridColumn *bar = &columns[grid->column_count - 2];
    double names = 0;
    for (size_t i = 0; i < grid->cells.count; i += grid->column_count) {
        names = fmax(names, grid_cell_width(&flow->canvas, &grid->cells.items[i]));
    }
    double yielded = fmax(0, fmin(fmin(fmax(names, LEAST_FOR_NAMES), ENOUGH_FOR_NAMES) - rest,
                                  bar->share - SHORTEST_BAR));
    bar->share -= yielded;
    columns[0].share = fmax(rest + yielded, LEAST_FOR_NAMES);
}

static const char *small_print(Arena *arena, const char *own, const Metric *metric)
{
    return metric->doubt
               ? arena_printf(arena, "%s%s%s", own, *own ? "; " : "", doubt_text(arena, metric))
               : own;
}

/* The last cell of a listing's row is small print under the first. */
static void draw_protocol(Flow *flow, const Listing *listing, const Metrics *metrics,
                          const Judging *judging)
{
    Arena *arena = flow->canvas.arena;
    size_t own = listing->headings.count - 1;
    GridColumn *columns = NEW_ARRAY(arena, GridColumn, own + MOST_RESULT_CELLS);
    for (size_t i = 0; i < own; i++) {

        columns[i] = (GridColumn){listing->headings.items[i], 0,
                                  i && listing->value_heading ? ALIGN_RIGHT : ALIGN_LEFT};
    }
    Grid grid = {.columns = columns,
                 .column_count = own + result_columns(judging, listing, columns + own)};
    Cell *row = NEW_ARRAY(arena, Cell, grid.column_count);
    for (size_t r = 0; r < metrics->count; r++) {
        const char *const *cells = listing->cells.items + r * (own + 1);
        for (size_t i = 0; i < own; i++) {
            row[i] = (Cell){cells[i],
                            .below = i ? NULL : small_print(arena, cells[own], metrics->items[r])};
        }
        result_cells_fill(arena, judging, metrics->items[r], row + own);
        grid_add(arena, &grid, row);
    }
    fit_columns(flow, &grid, columns);
    if (listing->caption) {
        flow_subheading(flow, listing->caption);
    }
    grid_draw(flow, &grid);
}

/* None unless every row has its metric, which a damaged record may lack. */
static Metrics metrics_of_rows(Arena *arena, const MetricIndex *all, const Listing *listing)
{
    Metrics metrics = {0};
    for (size_t i = 0; i < listing->metrics.count; i++) {
        Metric *metric = metric_index_find(all, listing->metrics.items[i]);
        if (metric) {
            LIST_PUSH(arena, &metrics, metric);
        }
    }
    bool is_whole = listing->headings.count > 1 &&
                    metrics.count * listing->headings.count == listing->cells.count;
    return is_whole ? metrics : (Metrics){0};
}

/* What fails comes first, so that it cannot hide in a long table. Returns the others. */
static Metrics draw_judged(Flow *flow, const Metrics *metrics, const Judging *judging)
{
    Arena *arena = flow->canvas.arena;
    Listing listing = {.headings = text_split(arena, "Judged result|", '|')};
    Metrics judged = {0};
    Metrics others = {0};
    for (int verdict = VERDICT_ERROR; verdict >= VERDICT_INFO; verdict--) {
        for (size_t i = 0; i < metrics->count; i++) {
            if ((int)metrics->items[i]->verdict == verdict) {
                LIST_PUSH(arena, verdict == VERDICT_INFO ? &others : &judged, metrics->items[i]);
            }
        }
    }
    for (size_t i = 0; i < judged.count; i++) {
        LIST_PUSH(arena, &listing.cells, metric_label(judged.items[i]));
        LIST_PUSH(arena, &listing.cells, "");
    }
    draw_protocol(flow, &listing, &judged, judging);
    return others;
}

Metrics protocols_draw(Flow *flow, const TestRecord *test, const Judging *judging)
{
    Arena *arena = flow->canvas.arena;
    MetricIndex all = metric_index(arena, &test->metrics);
    NameIndex shown = {0};
    for (size_t i = 0; all.metrics.count == test->metrics.count && i < test->listings.count; i++) {
        Metrics metrics = metrics_of_rows(arena, &all, test->listings.items[i]);
        if (metrics.count) {
            draw_protocol(flow, test->listings.items[i], &metrics, judging);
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
    return draw_judged(flow, &rest, judging);
}
