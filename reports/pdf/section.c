#include "reports/pdf/section.h"

#include "engine/base/text.h"
#include "reports/pdf/badges.h"
#include "reports/pdf/grid.h"
#include "reports/pdf/protocol.h"
#include "reports/pdf/result_cells.h"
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

static const char *key_and_remark(Arena *arena, const Metric *metric)
{
    const char *remark = remark_on(arena, metric);
    return remark ? arena_printf(arena, "%s: %s", metric->name, remark) : metric->name;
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
                result_cells_fill(arena, row + 1, metric, guarded);
                grid_add(arena, &grid, row);
            }
        }
    }
    grid_draw(flow, &grid);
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
    Metrics metrics = protocols_draw(flow, test, guarded);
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
