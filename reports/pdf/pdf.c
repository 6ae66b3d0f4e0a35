#include "reports/pdf/pdf.h"

#include "engine/base/base64.h"
#include "engine/record/cautions.h"
#include "reports/pdf/archival.h"
#include "reports/pdf/closing.h"
#include "reports/pdf/document.h"
#include "reports/pdf/images.h"
#include "reports/pdf/section.h"
#include "reports/pdf/summary.h"

static void draw_margins(Flow *flow, const Record *record)
{
    const char *mark = record_has_origin(record, "simulated") ? SIMULATED_WARNING
                       : record_has_origin(record, "published")
                           ? "CONTAINS FIGURES FROM PUBLISHED PAPERS"
                           : "";
    document_draw_margins(flow, &(Margins){"Report", record->campaign.report_number,
                                           record->machine.id, record->version, mark});
}

static bool load_logo(const Canvas *canvas, const char *base64, Image *logo, Error *error)
{
    Source file = {0};
    return !base64 ||
           (base64_decode(canvas->arena, base64, &file) && image_load(canvas, &file, logo)) ||
           FAIL(error, NOWHERE, "the logo is " NOT_AN_IMAGE ", or remove `logo` from [report]");
}

/* One for each test. Tests with the same photograph share it. */
static const Image *load_pictures(const Canvas *canvas, const Record *record,
                                  const Enclosures *enclosures, Error *error)
{
    const Evidence *evidence = &enclosures->evidence;
    Image *pictures = NEW_ARRAY(canvas->arena, Image, record->tests.count);
    Image *loaded = NEW_ARRAY(canvas->arena, Image, evidence->count);
    for (size_t i = 0; i < record->tests.count; i++) {
        const TestRecord *test = record->tests.items[i];
        const Exhibit *exhibit = test->picture ? evidence_find(evidence, test->picture) : NULL;
        Image *image = exhibit ? &loaded[exhibit - evidence->items] : &pictures[i];
        if (exhibit && !image->image && !image_load(canvas, &exhibit->file, image) &&
            !enclosures->is_final) {
            error_set(error, NOWHERE,
                      "the picture %s is " NOT_AN_IMAGE ", or remove `picture` from test %s",
                      exhibit->file.path, test->name);
            return NULL;
        }
        pictures[i] = *image;
    }
    return pictures;
}

static bool draw_pages(Flow *flow, Plots *plots, const Record *record, const Enclosures *enclosures,
                       Error *error)
{
    Arena *arena = flow->canvas.arena;
    Image logo = {0};
    const Image *pictures = load_pictures(&flow->canvas, record, enclosures, error);
    if (!pictures || !load_logo(&flow->canvas, record->report.logo, &logo, error)) {
        return false;
    }
    size_t count = record->tests.count;
    Anchor *sections = NEW_ARRAY(arena, Anchor, count);
    const RowPlace *rows = summary_draw(flow, record, &logo);
    for (size_t i = 0; i < count; i++) {
        section_draw(flow, plots, record, record->tests.items[i], &pictures[i], &sections[i]);
    }
    closing_draw(flow, record, enclosures_words(arena, record, enclosures));
    summary_link(flow, rows, sections, count);
    draw_margins(flow, record);
    return true;
}

static Plots *plan_plots(Arena *arena, const Flow *flow, const Record *record)
{
    Plots *plots = plots_create(arena, flow->width);
    for (size_t i = 0; i < record->tests.count; i++) {
        plots_plan(plots, &record->tests.items[i]->figures);
        plots_plan(plots, &record->tests.items[i]->trends);
    }
    return plots;
}

static bool compose(Arena *scratch, Flow *flow, const Record *record, const Enclosures *enclosures,
                    Gnuplot *gnuplot, Error *error)
{
    Plots *plots = plan_plots(scratch, flow, record);
    if (!plots_start(plots, gnuplot, error) ||
        !document_start(scratch, flow, record->report.font, error) ||
        !draw_pages(flow, plots, record, enclosures, error)) {
        return false;
    }
    archival_keep(flow->canvas.pdf, &WIDTHS_KEY[1], fonts_widths(flow->canvas.fonts));
    archival_attach(scratch, flow->canvas.pdf, enclosures_files(scratch, record, enclosures));
    return plots_finish(plots, &flow->canvas, error);
}

Text *pdf_render(Arena *arena, const Record *record, const Enclosures *enclosures, Gnuplot *gnuplot,
                 Error *error)
{
    Arena *scratch = arena_create();
    Flow flow = flow_for_paper(record->report.paper);
    Text *file = compose(scratch, &flow, record, enclosures, gnuplot, error)
                     ? document_finish(arena, &flow, record->campaign.title, error)
                     : NULL;
    arena_destroy(scratch);
    return file;
}

Text *pdf_lay_out(Arena *arena, const Record *record, const Enclosures *enclosures,
                  const char *widths, Error *error)
{
    Arena *scratch = arena_create();
    Flow flow = flow_for_paper(record->report.paper);
    Plots *plots = plan_plots(scratch, &flow, record);
    Text *file = NULL;
    if (document_start(scratch, &flow, NULL, error)) {
        fonts_adopt(flow.canvas.fonts, widths);
        if (draw_pages(&flow, plots, record, enclosures, error) &&
            plots_finish(plots, &flow.canvas, error)) {
            file = document_finish(arena, &flow, record->campaign.title, error);
        }
    }
    arena_destroy(scratch);
    return file;
}
