#include "reports/pdf/pdf.h"

#include "engine/base/names.h"
#include "engine/base/utf8.h"
#include "reports/pdf/badges.h"
#include "reports/pdf/closing.h"
#include "reports/pdf/internals.h"
#include "reports/pdf/logo.h"
#include "reports/pdf/section.h"
#include "reports/pdf/summary.h"
#include "reports/wording.h"

static const char *labelled(const Flow *flow, const char *label, const char *value)
{
    const char *text = arena_printf(flow->canvas.arena, "%s %s", label, value ? value : "");
    return canvas_fit(&flow->canvas, text, STYLE_SMALL, 0.48 * flow->width);
}

static void draw_margins(Flow *flow, const Record *record)
{
    Canvas *canvas = &flow->canvas;
    double left = flow->left;
    double right = left + flow->width;
    double head = flow->top + 22;
    double foot = flow->bottom - 24;
    const char *mark = record_has_origin(record, "simulated") ? "CONTAINS SIMULATED DATA"
                       : record_has_origin(record, "published")
                           ? "CONTAINS FIGURES FROM PUBLISHED PAPERS"
                           : "";
    for (size_t i = 0; i < flow->pages.count; i++) {
        canvas->page = flow->pages.items[i];
        canvas_text(canvas, left, head, labelled(flow, "Report", record->campaign.report_number),
                    STYLE_SMALL, ALIGN_LEFT);
        canvas_text(canvas, right, head, labelled(flow, "Machine", record->machine.id), STYLE_SMALL,
                    ALIGN_RIGHT);
        canvas_line(canvas, (Point){left, head - 5}, (Point){right, head - 5}, 0.4, COLOUR_RULE);
        canvas_line(canvas, (Point){left, foot + 10}, (Point){right, foot + 10}, 0.4, COLOUR_RULE);
        canvas_text(canvas, left, foot, labelled(flow, "axiscert", record->version), STYLE_SMALL,
                    ALIGN_LEFT);
        canvas_text(canvas, (left + right) / 2, foot, mark,
                    (TextStyle){7.4, true, verdict_colour(VERDICT_INCONCLUSIVE)}, ALIGN_CENTRE);
        canvas_text(canvas, right, foot,
                    arena_printf(canvas->arena, "Page %zu of %zu", i + 1, flow->pages.count),
                    STYLE_SMALL, ALIGN_RIGHT);
    }
}

static void draw_pages(Flow *flow, Plots *plots, const Record *record, HPDF_Image logo,
                       const char *embedded)
{
    size_t count = record->tests.count;
    Anchor *sections = NEW_ARRAY(flow->canvas.arena, Anchor, count);
    const RowPlace *rows = summary_draw(flow, record, logo);
    for (size_t i = 0; i < count; i++) {
        section_draw(flow, plots, record->tests.items[i], record_is_guarded(record), &sections[i]);
    }
    closing_draw(flow, record, embedded);
    summary_link(flow, rows, sections, count);
    draw_margins(flow, record);
}

static void describe(const Flow *flow, const Record *record)
{
    const Canvas *canvas = &flow->canvas;
    const char *title =
        utf8_clean(canvas->arena, record->campaign.title ? record->campaign.title : "");
    HPDF_SetInfoAttr(canvas->pdf, HPDF_INFO_TITLE,
                     canvas_fit(canvas, title, STYLE_BODY, 4 * flow->width));
    HPDF_SetInfoAttr(canvas->pdf, HPDF_INFO_CREATOR, "axiscert " AXISCERT_VERSION);
    HPDF_SetPageMode(canvas->pdf, HPDF_PAGE_MODE_USE_OUTLINE);
}

/* Names become plain ASCII, since viewers save attachments under them. */
static void enclose(Arena *arena, HPDF_Doc pdf, const Enclosures *enclosures)
{
    Attachments attachments = {0};
    NameIndex taken = {0};
    for (size_t i = 0; i < enclosures->files.count; i++) {
        const Source *file = &enclosures->files.items[i];
        char *name = arena_printf(arena, "%.120s", file->path);
        for (char *c = name; *c; c++) {
            *c = (char)(*c < ' ' || *c > '~' || *c == '/' || *c == '\\' ? '_' : *c);
        }
        const char *unique = name;
        for (size_t copy = 2; name_index_add(arena, &taken, unique) < i; copy++) {
            unique = arena_printf(arena, "%zu-%s", copy, name);
        }
        LIST_PUSH(arena, &attachments, (Attachment){unique, file->memory, file->size});
    }
    internals_attach(arena, pdf, attachments);
}

/* libharu's own saving does not notice a full disk. */
static Text *saved(Arena *arena, HPDF_Doc pdf, Error *error)
{
    if (HPDF_GetError(pdf) == HPDF_OK) {
        HPDF_SaveToStream(pdf);
    }
    if (HPDF_GetError(pdf) != HPDF_OK) {
        error_set(error, NOWHERE,
                  "the PDF library failed with code 0x%04lX; remove any `font` and `logo`, or "
                  "report this as a bug",
                  (unsigned long)HPDF_GetError(pdf));
        return NULL;
    }
    HPDF_UINT32 size = HPDF_GetStreamSize(pdf);
    Text *file = NEW(arena, Text);
    *file = (Text){arena, arena_alloc(arena, (size_t)size + 1, 1), size, (size_t)size + 1};
    HPDF_ReadFromStream(pdf, (HPDF_BYTE *)file->data, &size);
    return file;
}

static void free_document(void *pdf)
{
    HPDF_Free(pdf);
}

static bool compose(Arena *scratch, HPDF_Doc pdf, const Record *record,
                    const Enclosures *enclosures, Error *error)
{
    Flow flow = flow_for_paper(record->report.paper);
    Plots *plots = plots_start(scratch, record, flow.width, error);
    flow.canvas =
        (Canvas){.arena = scratch,
                 .pdf = pdf,
                 .fonts = plots ? fonts_load(scratch, pdf, record->report.font, error) : NULL};
    HPDF_Image logo = flow.canvas.fonts && record->report.logo
                          ? logo_load(scratch, pdf, record->report.logo, error)
                          : NULL;
    if (!flow.canvas.fonts || (record->report.logo && !logo)) {
        return false;
    }
    draw_pages(&flow, plots, record, logo, enclosures->words);
    describe(&flow, record);
    enclose(scratch, pdf, enclosures);
    if (!plots_finish(plots, &flow.canvas, error)) {
        return false;
    }
    fonts_finish(flow.canvas.fonts);
    return true;
}

Text *pdf_render(Arena *arena, const Record *record, const Enclosures *enclosures, Error *error)
{
    HPDF_Doc pdf = HPDF_New(NULL, NULL);
    if (!pdf) {
        error_set(error, NOWHERE, "out of memory; allow more memory");
        return NULL;
    }
    Arena *scratch = arena_create();
    arena_defer(scratch, free_document, pdf);
    HPDF_SetCompressionMode(pdf, HPDF_COMP_ALL);
    Text *file = compose(scratch, pdf, record, enclosures, error) ? saved(arena, pdf, error) : NULL;
    arena_destroy(scratch);
    return file;
}
