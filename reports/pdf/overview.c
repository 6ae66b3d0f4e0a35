#include "reports/pdf/overview.h"

#include "engine/base/calendar.h"
#include "engine/record/cautions.h"
#include "reports/pdf/document.h"
#include "reports/pdf/figures.h"
#include "reports/pdf/result_cells.h"
#include "reports/values.h"
#include "reports/wording.h"

#include <math.h>
#include <string.h>

#define TITLE "Overview of the machines"
#define FORESIGHT (2 * 365 * DAY) /* beyond which a straight line says nothing */
#define NEAR (30 * DAY)
enum { MOST_CAUTIONS = 3 };

static const char *name_of(Arena *arena, const Survey *survey)
{
    return arena_printf(arena, "%s (%s)", survey->standing.latest->machine,
                        survey->standing.latest->campaign);
}

static const char *summary_of(Arena *arena, const Fleet *fleet, double now)
{
    NameIndex machines = {0};
    size_t passing = 0;
    size_t overdue = 0;
    for (size_t i = 0; i < fleet->count; i++) {
        name_index_add(arena, &machines, fleet->items[i].standing.latest->machine);
        passing += fleet->items[i].record.verdict == VERDICT_PASS;
        overdue += fleet->items[i].standing.is_overdue;
    }
    return arena_printf(arena,
                        "On %s: %zu series of tests on %zu machine%s. Passed last time: %zu. Did "
                        "not pass: %zu. Overdue: %zu.",
                        date_text(arena, now), fleet->count, machines.names.count,
                        text_plural(machines.names.count), passing, fleet->count - passing,
                        overdue);
}

static Cell trend_cell(Arena *arena, const Survey *survey)
{
    const Course *course = &survey->course;
    Metric earlier = *survey->nearest;
    earlier.value = course->earlier;
    if (isnan(earlier.value)) {
        return (Cell){"–", .quiet = true};
    }
    double change = survey->nearest->value - earlier.value;
    bool is_foreseen = course->crossing < survey->standing.latest->time + FORESIGHT;
    return (Cell){arena_printf(arena, "%s from %s",
                               change > 0   ? "↑"
                               : change < 0 ? "↓"
                                            : "→",
                               value_text(arena, &earlier)),
                  .below = is_foreseen ? arena_printf(arena, "limit by %.7s",
                                                      date_text(arena, course->crossing))
                                       : NULL};
}

static Cell due_cell(Arena *arena, const Standing *standing, double now)
{
    double due;
    bool is_near = date_parse(standing->due, &due) && due < now + NEAR;
    size_t days = is_near ? (size_t)fmax(ceil((due - now) / DAY), 0) : 0;
    return (Cell){standing->due, .alert = standing->is_overdue ? "OVERDUE" : NULL,
                  .below = !is_near ? NULL
                           : days   ? arena_printf(arena, "in %zu day%s", days, text_plural(days))
                                    : "today"};
}

static const char *tests_in_error(Arena *arena, const Record *record)
{
    Strings names = {0};
    for (size_t i = 0; i < record->tests.count; i++) {
        if (record->tests.items[i]->verdict == VERDICT_ERROR) {
            LIST_PUSH(arena, &names, record->tests.items[i]->name);
        }
    }
    return text_some_of(arena, names, 2);
}

static void draw_table(Flow *flow, const Fleet *fleet, double now)
{
    static const GridColumn columns[] = {
        {"Machine", 15, ALIGN_LEFT},    {"Last test", 17.5, ALIGN_LEFT},
        {"Next due", 12.5, ALIGN_LEFT}, {"Nearest its limit", 21, ALIGN_LEFT},
        {"Value", 14, ALIGN_RIGHT},     {"", 9, ALIGN_LEFT},
        {"Trend", 15, ALIGN_LEFT}};
    Arena *arena = flow->canvas.arena;
    Grid grid = {.columns = columns, .column_count = COUNT_OF(columns)};
    for (const Survey *survey = fleet->items; survey < fleet->items + fleet->count; survey++) {
        const Standing *standing = &survey->standing;
        const Metric *metric = survey->nearest;
        Cell row[COUNT_OF(columns)] = {
            {standing->latest->machine, .below = standing->latest->campaign},
            {.has_verdict = true,
             .verdict = survey->record.verdict,
             .below = date_text(arena, standing->latest->time)},
            due_cell(arena, standing, now),
            {"Nothing was judged", .quiet = true}};
        if (survey->record.verdict == VERDICT_ERROR) {
            row[3] = (Cell){"Not evaluated", .below = tests_in_error(arena, &survey->record)};
        } else if (metric) {
            row[3] = (Cell){metric_label(metric), .below = survey->test->name};
            row[4] = (Cell){
                with_unit(arena, value_text(arena, metric), metric),
                .below = arena_printf(arena, "%s%s", metric_is_answer(metric) ? "must be " : "",
                                      with_unit(arena, limits_text(arena, metric), metric))};
            row[5] = tolerance_cell(metric);
            row[6] = trend_cell(arena, survey);
        }
        grid_add(arena, &grid, row);
    }
    grid_draw(flow, &grid);
}

static Strings cautions_of(Arena *arena, const Fleet *fleet)
{
    Strings all = {0};
    for (const Survey *survey = fleet->items; survey < fleet->items + fleet->count; survey++) {
        Strings cautions = survey->record.cautions;
        size_t more = cautions.count > MOST_CAUTIONS ? cautions.count - MOST_CAUTIONS : 0;
        cautions.count -= more;
        if (cautions.count) {
            LIST_PUSH(
                arena, &all,
                arena_printf(arena, "%s, run %ld: %s%s", name_of(arena, survey),
                             survey->standing.latest->id, text_join(arena, cautions, " "),
                             more ? arena_printf(arena, " Its report has %zu more.", more) : ""));
        }
    }
    return all;
}

static Figures trends_of(Arena *arena, const Fleet *fleet)
{
    Figures figures = {0};
    for (const Survey *survey = fleet->items; survey < fleet->items + fleet->count; survey++) {
        if (survey->course.figure) {
            Figure *figure = NEW(arena, Figure);
            *figure = *survey->course.figure;
            figure->caption = arena_printf(arena, "%s: %s", name_of(arena, survey),
                                           metric_label(survey->nearest));
            LIST_PUSH(arena, &figures, figure);
        }
    }
    return figures;
}

static void draw_pages(Flow *flow, Plots *plots, const Figures *trends, const Fleet *fleet,
                       double now)
{
    Arena *arena = flow->canvas.arena;
    flow_need(flow, 0);
    flow_bookmark(flow, TITLE, NULL);
    flow_paragraph(flow, TITLE, (TextStyle){18, true, COLOUR_ACCENT});
    flow_paragraph(flow, summary_of(arena, fleet, now),
                   (TextStyle){STYLE_BODY.size, true, COLOUR_TEXT});
    flow_paragraph(flow,
                   "What needs attention comes first. Only a pass of all tests moves a due date "
                   "on. The trend starts from the run before, and “limit by” is where a straight "
                   "line through the last runs leaves the limits.",
                   STYLE_BODY);
    flow_space(flow, 4);
    draw_table(flow, fleet, now);
    flow_bullets(flow, "What limits these results", cautions_of(arena, fleet));
    if (trends->count) {
        flow_subheading(flow, "The result nearest its limit, over time");
    }
    plots_place(plots, flow, trends);
    bool is_simulated = false;
    for (size_t i = 0; i < fleet->count; i++) {
        is_simulated |= record_has_origin(&fleet->items[i].record, "simulated");
    }
    document_draw_margins(flow,
                          &(Margins){"Overview of", date_text(arena, now), NULL, AXISCERT_VERSION,
                                     is_simulated ? SIMULATED_WARNING : ""});
}

Text *overview_render(Arena *arena, const Fleet *fleet, double now, Error *error)
{
    Arena *scratch = arena_create();
    Flow flow = flow_for_paper(fleet->count ? fleet->items[0].record.report.paper : NULL);
    Figures trends = trends_of(scratch, fleet);
    Plots *plots = plots_create(scratch, flow.width);
    plots_plan(plots, &trends);
    Text *file = NULL;
    if (plots_start(plots, gnuplot_create(scratch), error) &&
        document_start(scratch, &flow, NULL, error)) {
        draw_pages(&flow, plots, &trends, fleet, now);
        file = plots_finish(plots, &flow.canvas, error)
                   ? document_finish(arena, &flow, TITLE, error)
                   : NULL;
    }
    arena_destroy(scratch);
    return file;
}

/* By the title in its metadata, which are not compressed. */
bool overview_recognise(const Source *file)
{
    static const char title[] = ">" TITLE "</rdf:li>";
    return memmem(file->memory, file->size, title, strlen(title)) != NULL;
}
