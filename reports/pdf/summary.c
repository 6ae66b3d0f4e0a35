#include "reports/pdf/summary.h"

#include "engine/base/utf8.h"
#include "engine/record/cautions.h"
#include "reports/pdf/archival.h"
#include "reports/pdf/badges.h"
#include "reports/pdf/failures.h"
#include "reports/pdf/result_cells.h"
#include "reports/values.h"
#include "reports/wording.h"

#include <math.h>

#define LOGO_WIDTH 120.0
#define LOGO_HEIGHT 48.0

/* Returns the width that the logo takes from the title. */
static double draw_logo(const Flow *flow, const Image *logo)
{
    if (!logo->image) {
        return 0;
    }
    double scale = fmin(LOGO_WIDTH / logo->width, LOGO_HEIGHT / logo->height);
    image_draw(
        &flow->canvas, logo,
        (Point){flow->left + flow->width - scale * logo->width, flow->y - scale * logo->height},
        scale);
    return scale * logo->width + 16;
}

static void draw_title(Flow *flow, const Record *record, const Image *logo)
{
    const char *title = record->campaign.title ? record->campaign.title : "";
    size_t length = utf8_length(title);
    double top = flow->y;
    double full_width = flow->width;
    flow->width -= draw_logo(flow, logo);
    flow_paragraph(flow, "MACHINE TOOL ACCEPTANCE REPORT", (TextStyle){7.4, true, COLOUR_QUIET});
    flow_paragraph(flow, title,
                   (TextStyle){length > 160  ? 11.5
                               : length > 70 ? 14
                                             : 18,
                               true, COLOUR_ACCENT});
    flow->width = full_width;
    flow->y =
        (logo->image && flow->pages.count == 1 ? fmin(flow->y, top - LOGO_HEIGHT) : flow->y) - 6;
}

static void draw_verdict(Flow *flow, const Record *record)
{
    Canvas *canvas = &flow->canvas;
    uint32_t colour = verdict_colour(record->verdict);
    TextStyle style = {VERDICT_SIZE, true, colour};
    const char *word = verdict_word(record->verdict);
    double indent = 46 + canvas_width(canvas, word, style) + 16;
    double width = flow->width - indent - 10;
    Strings lines = canvas_wrap(
        canvas, canvas_fit(canvas, verdict_reason(canvas->arena, record), STYLE_BODY, 10 * width),
        STYLE_BODY, width);
    double text_height = STYLE_BODY.size * LEADING * (double)lines.count;
    double height = fmax(46, text_height + 18);
    flow_need(flow, height);
    double middle = flow->y - height / 2;
    canvas_box(canvas, (Point){flow->left, flow->y - height}, flow->width, height, COLOUR_PANEL,
               100);
    canvas_box(canvas, (Point){flow->left, flow->y - height}, 3, height, colour, 100);
    badge_verdict(canvas, (Point){flow->left + 25, middle}, 11, record->verdict);
    canvas_text(canvas, flow->left + 46, middle - 6.2, word, style, ALIGN_LEFT);
    flow_lines(flow, lines, flow->left + indent, middle + text_height / 2, STYLE_BODY);
    flow->y -= height + 4;
}

static Fields given(Arena *arena, const Field *all, size_t count)
{
    Fields fields = {0};
    for (size_t i = 0; i < count; i++) {
        if (all[i].value) {
            fields_add(arena, &fields, all[i].name, all[i].value);
        }
    }
    return fields;
}

/* Two pairs of name and value to a row, reading down the left and then down the right. */
static void draw_fields(Flow *flow, const char *heading, Fields fields)
{
    static const GridColumn columns[] = {
        {.share = 17}, {.share = 33}, {.share = 17}, {.share = 33}};
    Grid grid = {.columns = columns, .column_count = COUNT_OF(columns)};
    size_t rows = (fields.count + 1) / 2;
    for (size_t i = 0; i < rows; i++) {
        const Field *left = fields.items[i];
        const Field *right = i + rows < fields.count ? fields.items[i + rows] : &(Field){0};
        grid_add(flow->canvas.arena, &grid,
                 (Cell[]){{left->name, .quiet = true},
                          {.text = left->value},
                          {right->name, .quiet = true},
                          {.text = right->value}});
    }
    if (rows) {
        flow_subheading(flow, heading);
        grid_draw(flow, &grid);
    }
}

static void draw_particulars(Flow *flow, const Record *record)
{
    Arena *arena = flow->canvas.arena;
    const CampaignRecord *campaign = &record->campaign;
    const MachineRecord *machine = &record->machine;
    const Field particulars[] = {
        {"Machine", machine->id},
        {"Model", machine->model},
        {"Manufacturer", machine->manufacturer},
        {"Serial number", machine->serial},
        {"Controller", machine->controller},
        {"Location", campaign->location},
        {"Customer", campaign->customer},
        {"Laboratory", campaign->laboratory},
        {"Operator", campaign->operator_name},
        {"Report number", campaign->report_number},
        {"Measured on", campaign->date ? campaign->date : "not stated"},
        {"Issued on", record->created ? arena_printf(arena, "%.10s", record->created) : NULL},
        {"Next test due", campaign->next_due || !campaign->interval ? campaign->next_due
                                                                    : "not moved on by this run"},
        {"Baseline", record->baseline},
    };
    draw_fields(flow, "Particulars", given(arena, particulars, COUNT_OF(particulars)));
    draw_fields(flow, "Environment", record->environment);
}

static const RowPlace *draw_tests(Flow *flow, const Record *record)
{
    static const GridColumn columns[] = {{"", 4.6, ALIGN_RIGHT},
                                         {"Test", 26, ALIGN_LEFT},
                                         {"Tightest result", 21.5, ALIGN_LEFT},
                                         {"Value", 15, ALIGN_RIGHT},
                                         {"Limits", 15, ALIGN_CENTRE},
                                         {"Verdict", 17.5, ALIGN_LEFT},
                                         {"Page", 6.5, ALIGN_RIGHT}};
    Arena *arena = flow->canvas.arena;
    Grid grid = {.columns = columns, .column_count = COUNT_OF(columns)};
    for (size_t i = 0; i < record->tests.count; i++) {
        const TestRecord *test = record->tests.items[i];
        const Metric *metric = tightest_metric(test);
        Cell row[COUNT_OF(columns)] = {
            {.text = arena_printf(arena, "%zu", i + 1)},
            {test->title ? test->title : test->suite, .below = test->name},
            {test->error ? "Not evaluated" : "No limit set", .quiet = true},
            [5] = {.has_verdict = true, .verdict = test->verdict}};
        if (metric) {
            Judging judging = judging_of(arena, record, test);
            const char *earlier = earlier_text(arena, &judging, metric);
            row[2] = (Cell){.text = metric_label(metric)};
            row[3] = (Cell){with_unit(arena, value_text(arena, metric), metric),
                            .below = metric->doubt ? "unreliable"
                                     : earlier     ? arena_printf(arena, "last test: %s", earlier)
                                                   : NULL};
            row[4] = (Cell){.text = with_unit(arena, limits_text(arena, metric), metric)};
        }
        for (size_t k = 0; k < test->metrics.count; k++) {
            row[5].below = test->metrics.items[k]->warning && test->verdict <= VERDICT_PASS
                               ? "with a warning"
                               : row[5].below;
        }
        grid_add(arena, &grid, row);
    }
    flow_subheading(flow, "Results");
    grid_draw(flow, &grid);
    return grid.places;
}

const RowPlace *summary_draw(Flow *flow, const Record *record, const Image *logo)
{
    flow_need(flow, 0);
    flow_bookmark(flow, "Summary", NULL);
    draw_title(flow, record, logo);
    draw_verdict(flow, record);
    failures_draw(flow, record);
    flow_bullets(flow, "What limits this result", record_cautions(flow->canvas.arena, record));
    draw_particulars(flow, record);
    flow_subheading(flow, "Decision rule");
    flow_paragraph(flow, decision_sentence(record), STYLE_BODY);

    if (record->campaign.remarks) {
        flow_subheading(flow, "Remarks");
        flow_paragraph(flow, record->campaign.remarks, STYLE_BODY);
    }
    return draw_tests(flow, record);
}

void summary_link(Flow *flow, const RowPlace *rows, const Anchor *sections, size_t count)
{
    double right = flow->left + flow->width;
    for (size_t i = 0; i < count; i++) {
        flow->canvas.page = rows[i].page;
        canvas_text(&flow->canvas, right - CELL_PADDING, grid_baseline(&rows[i]),
                    arena_printf(flow->canvas.arena, "%zu", sections[i].page), STYLE_CELL,
                    ALIGN_RIGHT);
        HPDF_Rect area = {(float)flow->left, (float)rows[i].bottom, (float)right,
                          (float)rows[i].top};
        archival_link(rows[i].page, area, sections[i].destination);
    }
}
