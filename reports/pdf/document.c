#include "reports/pdf/document.h"

#include "engine/base/utf8.h"
#include "reports/pdf/archival.h"
#include "reports/pdf/badges.h"
#include "reports/pdf/packing.h"

enum { LONGEST_TITLE = 400 };

static void free_document(void *pdf)
{
    HPDF_Free(pdf);
}

bool document_start(Arena *scratch, Flow *flow, const char *font, Error *error)
{
    HPDF_Doc pdf = HPDF_New(NULL, NULL);
    if (!pdf) {
        return FAIL(error, NOWHERE, "out of memory; allow more memory");
    }
    arena_defer(scratch, free_document, pdf);
    HPDF_SetCompressionMode(pdf, HPDF_COMP_ALL);
    flow->canvas =
        (Canvas){.arena = scratch, .pdf = pdf, .fonts = fonts_load(scratch, pdf, font, error)};
    return flow->canvas.fonts != NULL;
}

static const char *labelled(const Flow *flow, const char *label, const char *value)
{
    const char *text = arena_printf(flow->canvas.arena, "%s %s", label, value ? value : "");
    return canvas_fit(&flow->canvas, text, STYLE_SMALL, 0.48 * flow->width);
}

void document_draw_margins(Flow *flow, const Margins *margins)
{
    Canvas *canvas = &flow->canvas;
    double left = flow->left;
    double right = left + flow->width;
    double head = flow->top + 22;
    double foot = flow->bottom - 24;
    for (size_t i = 0; i < flow->pages.count; i++) {
        canvas->page = flow->pages.items[i];
        canvas_text(canvas, left, head, labelled(flow, margins->kind, margins->number), STYLE_SMALL,
                    ALIGN_LEFT);
        canvas_text(canvas, right, head,
                    margins->machine ? labelled(flow, "Machine", margins->machine) : "",
                    STYLE_SMALL, ALIGN_RIGHT);
        canvas_line(canvas, (Point){left, head - 5}, (Point){right, head - 5}, 0.4, COLOUR_RULE);
        canvas_line(canvas, (Point){left, foot + 10}, (Point){right, foot + 10}, 0.4, COLOUR_RULE);
        canvas_text(canvas, left, foot, labelled(flow, "axiscert", margins->version), STYLE_SMALL,
                    ALIGN_LEFT);
        canvas_text(canvas, (left + right) / 2, foot, margins->warning,
                    (TextStyle){7.4, true, verdict_colour(VERDICT_INCONCLUSIVE)}, ALIGN_CENTRE);
        canvas_text(canvas, right, foot,
                    arena_printf(canvas->arena, "Page %zu of %zu", i + 1, flow->pages.count),
                    STYLE_SMALL, ALIGN_RIGHT);
    }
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
    archival_identify(file);
    return file;
}

/* By characters, and so alike whatever the fonts. */
static const char *shortened(Arena *arena, const char *title)
{
    const char *clean = utf8_clean(arena, title);
    const char *end = clean;
    for (int i = 0; *end && i < LONGEST_TITLE; i++) {
        utf8_next(&end);
    }
    return arena_printf(arena, "%.*s%s", (int)(end - clean), clean, *end ? "…" : "");
}

Text *document_finish(Arena *arena, Flow *flow, const char *title, Error *error)
{
    const Canvas *canvas = &flow->canvas;
    archival_declare(canvas->arena, canvas->pdf, shortened(canvas->arena, title ? title : ""),
                     "axiscert " AXISCERT_VERSION);
    HPDF_SetPageMode(canvas->pdf, HPDF_PAGE_MODE_USE_OUTLINE);
    fonts_finish(canvas->fonts);
    packing_compress(canvas->arena, canvas->pdf);
    return saved(arena, canvas->pdf, error);
}
