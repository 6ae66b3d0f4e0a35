#include "reports/archive/pages.h"

#include "engine/base/digest.h"
#include "reports/pdf/pdf.h"
#include "reports/pdf/summary.h"
#include "reports/wording.h"

#include <string.h>

enum { MOST_PAGES_NAMED = 5 };

static bool read_page(PdfFile *file, Page *page, Error *error)
{
    qpdf_oh contents = reader_get(file, page->object, "/Contents");
    PdfObjects parts = reader_items(file, libqpdf.oh_wrap_in_array(file->qpdf, contents));
    Text *whole = text_create(file->arena);
    for (size_t i = 0; !libqpdf.oh_is_null(file->qpdf, contents) && i < parts.count; i++) {
        Source part;
        if (!reader_stream(file, parts.items[i], &part, error)) {
            return false;
        }
        text_add_bytes(whole, part.memory, part.size);
        text_add(whole, "\n");
    }
    page->content = content_read(file->arena, &(Source){"", whole->data, whole->length});
    return true;
}

bool pages_read(PdfFile *file, Pages *pages, Error *error)
{
    PdfObjects objects;
    libqpdf.push_inherited_attributes_to_page(file->qpdf);
    bool good = reader_is_sound(file, error) && reader_pages(file, &objects, error);
    *pages = (Pages){0};
    for (size_t i = 0; good && i < objects.count; i++) {
        Page page = {.object = objects.items[i]};
        if (!read_page(file, &page, error)) {
            return false;
        }
        LIST_PUSH(file->arena, pages, page);
    }
    return good;
}

/* One page of one of the two files. */
typedef struct {
    PdfFile *file;
    const Page *page;
} Side;

static qpdf_oh images_of(Side side)
{
    return reader_get(side.file, reader_get(side.file, side.page->object, "/Resources"),
                      "/XObject");
}

static bool are_spelt_alike(const PdfFile *a, qpdf_oh in_a, const PdfFile *b, qpdf_oh in_b,
                            const char *key)
{
    return strcmp(reader_spelling(a, in_a, key), reader_spelling(b, in_b, key)) == 0;
}

static bool is_same_image(Side found, Side due, const char *name)
{
    static const char *const traits[] = {"/Subtype", "/Width", "/Height", "/ColorSpace",
                                         "/BitsPerComponent"};
    qpdf_oh a = reader_get(found.file, images_of(found), name);
    qpdf_oh b = reader_get(due.file, images_of(due), name);
    bool same = !reader_other_key(
        found.file, a,
        "/Type|/Subtype|/Width|/Height|/ColorSpace|/BitsPerComponent|/Filter|/Length");
    for (size_t i = 0; i < COUNT_OF(traits); i++) {
        same &= are_spelt_alike(found.file, a, due.file, b, traits[i]);
    }
    Source bytes[2];
    return same && reader_stream(found.file, a, &bytes[0], NULL) &&
           reader_stream(due.file, b, &bytes[1], NULL) && bytes[0].size == bytes[1].size &&
           memcmp(bytes[0].memory, bytes[1].memory, bytes[0].size) == 0;
}

static const char *words_at(Arena *arena, const Content *content, size_t i)
{
    return i < content->words.count ? arena_printf(arena, "“%.150s”", content->words.items[i].text)
                                    : "nothing more";
}

/* How the page differs, or NULL. */
static const char *difference_of(Arena *arena, Side found, Side due)
{
    const Content *a = &found.page->content;
    const Content *b = &due.page->content;
    for (size_t i = 0; i < a->words.count || i < b->words.count; i++) {
        if (i >= a->words.count || i >= b->words.count ||
            strcmp(a->words.items[i].text, b->words.items[i].text) != 0) {
            return arena_printf(arena, "it has %s where the record gives %s", words_at(arena, a, i),
                                words_at(arena, b, i));
        }
    }
    if (strcmp(a->operations->data, b->operations->data) != 0 ||
        !are_spelt_alike(found.file, found.page->object, due.file, due.page->object, "/MediaBox")) {
        return "its words are right, but something is drawn otherwise, or over them";
    }
    Strings images = reader_keys(due.file, images_of(due));
    for (size_t i = 0; i < images.count; i++) {
        if (!is_same_image(found, due, images.items[i])) {
            return "it shows another image";
        }
    }
    return NULL;
}

static const char *title_of(const PdfFile *file)
{
    return reader_text(file, reader_get(file, libqpdf.get_trailer(file->qpdf), "/Info"), "/Title");
}

bool pages_compare(Audit *audit, PdfFile *file, const Pages *pages, const Enclosures *enclosures,
                   Error *error)
{
    Arena *arena = audit->arena;
    qpdf_oh kept = reader_get(file, file->root, WIDTHS_KEY);
    Source widths = {.memory = ""};
    if (libqpdf.oh_is_stream(file->qpdf, kept) && !reader_stream(file, kept, &widths, error)) {
        return false;
    }
    const Text *again = pdf_lay_out(arena, &audit->record, enclosures, widths.memory, error);
    PdfFile *model =
        again ? reader_open(arena, &(Source){file->bytes.path, again->data, again->length}, error)
              : NULL;
    Pages due;
    if (!model || !pages_read(model, &due, error)) {
        return false;
    }
    if (strcmp(title_of(file), title_of(model)) != 0) {
        audit_differ(audit, "the PDF's title is “%.150s”, and not the record's", title_of(file));
    }
    if (pages->count != due.count) {
        audit_differ(audit, "the PDF has %zu page%s, and its record gives %zu", pages->count,
                     text_plural(pages->count), due.count);
    }
    for (size_t i = 0, named = 0; i < pages->count && i < due.count && named < MOST_PAGES_NAMED;
         i++) {
        const char *difference =
            difference_of(arena, (Side){file, &pages->items[i]}, (Side){model, &due.items[i]});
        if (difference) {
            audit_differ(audit, "page %zu is not the record's: %s", i + 1, difference);
            named++;
        }
    }
    return true;
}

static bool has_words(const Page *page, const char *text, double size)
{
    bool has = false;
    for (size_t i = 0; i < page->content.words.count; i++) {
        const Words *words = &page->content.words.items[i];
        has |= words->size == size && strcmp(words->text, text) == 0;
    }
    return has;
}

/* A phrase is drawn in several pieces if its characters come from several fonts. */
static const char *text_of(Arena *arena, const Page *page)
{
    Text *text = text_create(arena);
    for (size_t i = 0; i < page->content.words.count; i++) {
        text_add(text, "%s", page->content.words.items[i].text);
    }
    return text->data;
}

void pages_match_roughly(Audit *audit, const Pages *pages, const Source *json)
{
    const Record *record = &audit->record;
    const char *sha256 = digest_of(audit->arena, json, NULL);
    const char *maker = arena_printf(audit->arena, "axiscert %s", record->version);
    bool names_hash = false;
    bool names_version = true;
    for (size_t i = 0; i < pages->count; i++) {
        const char *text = text_of(audit->arena, &pages->items[i]);
        names_hash |= strstr(text, sha256) != NULL;
        names_version &= strstr(text, maker) != NULL;
    }
    if (!names_hash || !names_version) {
        audit_differ(audit, "the pages name another %s than that of the attached record",
                     names_hash ? "version" : "hash");
    }
    if (!has_words(&pages->items[0], verdict_word(record->verdict), VERDICT_SIZE)) {
        audit_differ(audit, "page 1 does not give the record's verdict, which is %s",
                     verdict_word(record->verdict));
    }
}
