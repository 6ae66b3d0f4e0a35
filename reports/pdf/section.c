#include "reports/pdf/section.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "reports/pdf/badges.h"
#include "reports/pdf/grid.h"
#include "reports/values.h"
#include "reports/wording.h"

#include <math.h>
#include <string.h>

enum { MOST_BEFORE_FIGURES = 14 };

/* A section does not start in less room than its opening and a few rows need. */
#define LEAST_ROOM 155.0

static const char *settings_line(Arena *arena, const TestRecord *test)
{
    Text *line = text_create(arena);
    text_add(line, "Test %s, suite %s", test->name, test->suite);
    if (test->instrument) {
        text_add(line, ", measured with %s", test->instrument);
    }
    if (test->origin) {
        text_add(line, ", on %s data", test->origin);
    }
    for (size_t i = 0; i < test->settings.count; i++) {
        text_add(line, "%s%s\u00A0=\u00A0%s",
                 i ? "; " : ". Settings: ", test->settings.items[i]->name,
                 test->settings.items[i]->value);
    }
    text_add(line, ".");
    return line->data;
}

static const char *remark_on(Arena *arena, const Metric *metric)
{
    return metric->doubt ? arena_printf(arena, "unreliable, because %s", metric->doubt) : NULL;
}

static const char *under_verdict(Arena *arena, const Metric *metric, bool guarded)
{
    double percent = 100 * metric->conformance;
    if (metric->warning && metric->verdict == VERDICT_PASS) {
        return "with a warning";
    }
    if (isnan(percent)) {
        bool is_measured = strcmp(metric->unit, YES_OR_NO) != 0;
        return guarded && is_measured && metric_has_limit(metric) && isnan(metric->uncertainty) &&
                       !metric->doubt
                   ? "no guard band"
                   : NULL;
    }
    return percent > 99.9  ? "P > 99.9 %"
           : percent < 0.1 ? "P < 0.1 %"
                           : arena_printf(arena, "P = %.1f %%", percent);
}

enum { RESULT_CELLS = 6 };

static const GridColumn RESULT_COLUMNS[RESULT_CELLS] = {
    {"Value", 11, ALIGN_RIGHT},  {"± U", 9, ALIGN_RIGHT}, {"Unit", 7, ALIGN_LEFT},
    {"Limits", 13, ALIGN_RIGHT}, {"", 12, ALIGN_LEFT},    {"Verdict", 17, ALIGN_LEFT}};

static const char *key_and_remark(Arena *arena, const Metric *metric)
{
    const char *remark = remark_on(arena, metric);
    return remark ? arena_printf(arena, "%s: %s", metric->name, remark) : metric->name;
}

static void fill_result(Arena *arena, Cell cells[RESULT_CELLS], const Metric *metric, bool guarded)
{
    const char *warning = bounds_text(arena, metric->warn_lower, metric->warn_upper);
    bool has_width = metric_has_limit(metric) && metric->lower != metric->upper;
    cells[0] = (Cell){.text = value_text(arena, metric)};
    cells[1] = (Cell){.text = uncertainty_text(arena, metric)};
    cells[2] = (Cell){.text = unit_spelt(metric->unit).symbol};
    cells[3] = (Cell){limits_text(arena, metric),
                      .below = *warning ? arena_printf(arena, "warn %s", warning) : NULL};
    cells[4] = (Cell){.tolerance = has_width ? metric : NULL};
    cells[5] = (Cell){.has_verdict = true,
                      .verdict = metric->verdict,
                      .below = under_verdict(arena, metric, guarded)};
}

/* What fails comes first, so that it cannot hide in a long table. */
static void draw_judged(Flow *flow, const Metrics *metrics, bool guarded)
{
    Arena *arena = flow->canvas.arena;
    GridColumn columns[1 + RESULT_CELLS] = {{"Judged result", 33, ALIGN_LEFT}};
    memcpy(columns + 1, RESULT_COLUMNS, sizeof RESULT_COLUMNS);
    Grid grid = {.columns = columns, .column_count = COUNT_OF(columns)};
    for (Verdict verdict = VERDICT_FAIL; verdict >= VERDICT_PASS; verdict--) {
        for (size_t i = 0; i < metrics->count; i++) {
            const Metric *metric = metrics->items[i];
            if (metric->verdict == verdict) {
                Cell row[COUNT_OF(columns)] = {
                    {metric_label(metric), .below = key_and_remark(arena, metric)}};
                fill_result(arena, row + 1, metric, guarded);
                grid_add(arena, &grid, row);
            }
        }
    }
    grid_draw(flow, &grid);
}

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
        fill_result(arena, row + own, metrics->items[r], guarded);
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

/* Returns the metrics that no protocol has shown. */
static Metrics draw_protocols(Flow *flow, const TestRecord *test, bool guarded)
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

static void draw_unjudged(Flow *flow, const Metrics *metrics)
{
    static const GridColumn columns[] = {{"For information", 44, ALIGN_LEFT},
                                         {"Key", 29, ALIGN_LEFT},
                                         {"Value", 12, ALIGN_RIGHT},
                                         {"± U", 10, ALIGN_RIGHT},
                                         {"Unit", 7, ALIGN_LEFT}};
    Arena *arena = flow->canvas.arena;
    Grid grid = {.columns = columns, .column_count = COUNT_OF(columns)};
    for (size_t i = 0; i < metrics->count; i++) {
        const Metric *metric = metrics->items[i];
        if (metric->verdict == VERDICT_INFO) {
            const char *remark =
                metric->warning
                    ? arena_printf(arena, "past its warning limit of %s",
                                   bounds_text(arena, metric->warn_lower, metric->warn_upper))
                    : remark_on(arena, metric);
            grid_add(arena, &grid,
                     (Cell[]){{metric_label(metric), .below = remark},
                              {metric->name, .quiet = true},
                              {.text = value_text(arena, metric)},
                              {.text = uncertainty_text(arena, metric)},
                              {.text = unit_spelt(metric->unit).symbol}});
        }
    }
    flow_space(flow, 3);
    grid_draw(flow, &grid);
}

static bool is_caution(const TestRecord *test, const char *note)
{
    for (size_t i = 0; i < test->cautions.count; i++) {
        if (strcmp(test->cautions.items[i], note) == 0) {
            return true;
        }
    }
    return false;
}

static void draw_words(Flow *flow, const TestRecord *test)
{
    Arena *arena = flow->canvas.arena;
    Strings notes = {0};
    for (size_t i = 0; i < test->notes.count; i++) {
        if (!is_caution(test, test->notes.items[i])) {
            LIST_PUSH(arena, &notes, test->notes.items[i]);
        }
    }
    if (test->undrawn_trends) {
        LIST_PUSH(arena, &notes,
                  arena_printf(arena,
                               "The trends of %zu more passing results are not drawn; “axiscert "
                               "history” exports them.",
                               test->undrawn_trends));
    }
    flow_bullets(flow, "Notes", notes);
    flow_bullets(flow, "What to do", test->actions);
}

/* A long table of figures for information would part the judged results from their plots. */
static bool has_many_unjudged(const Metrics *metrics)
{
    size_t count = 0;
    for (size_t i = 0; i < metrics->count; i++) {
        count += metrics->items[i]->verdict == VERDICT_INFO;
    }
    return count > MOST_BEFORE_FIGURES && count < metrics->count;
}

void section_draw(Flow *flow, Plots *plots, const TestRecord *test, bool guarded, Anchor *anchor)
{
    Arena *arena = flow->canvas.arena;
    flow_section(flow, test->title ? test->title : test->suite, anchor);
    flow_need(flow, LEAST_ROOM);
    if (test->method && !test->error) {
        flow_paragraph(flow, test->method, STYLE_BODY);
    }
    flow_paragraph(flow, settings_line(arena, test), STYLE_SMALL);
    if (test->error) {
        flow_paragraph(flow, "ERROR: this test could not be evaluated.",
                       (TextStyle){STYLE_BODY.size, true, verdict_colour(VERDICT_ERROR)});
        flow_paragraph(flow, test->error, STYLE_BODY);
    }
    for (size_t i = 0; i < test->cautions.count; i++) {
        flow_paragraph(flow, test->cautions.items[i],
                       (TextStyle){STYLE_BODY.size, true, verdict_colour(VERDICT_INCONCLUSIVE)});
    }
    flow_space(flow, 2);
    Metrics metrics = draw_protocols(flow, test, guarded);
    draw_judged(flow, &metrics, guarded);
    bool figures_first = has_many_unjudged(&metrics);
    if (!figures_first) {
        draw_unjudged(flow, &metrics);
    }
    plots_place(plots, flow, &test->figures);
    if (figures_first) {
        flow_space(flow, 4);
        draw_unjudged(flow, &metrics);
    }
    for (size_t i = 0; i < test->listings.count; i++) {
        if (!test->listings.items[i]->metrics.count) {
            grid_draw_listing(flow, test->listings.items[i]);
        }
    }
    plots_place(plots, flow, &test->trends);
    draw_words(flow, test);
}
