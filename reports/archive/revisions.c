#include "reports/archive/revisions.h"

#include "reports/archive/copier.h"

#include <string.h>

size_t revision_end(const PdfFile *file, qpdf_oh field)
{
    double range[4];
    bool has_range =
        reader_has_name(file, field, "/FT", "/Sig") &&
        reader_numbers(file, reader_get(file, field, "/V"), "/ByteRange", range, COUNT_OF(range));
    double end = has_range ? range[2] + range[3] : 0;
    return end > 0 && end <= (double)file->bytes.size ? (size_t)end : 0;
}

static qpdf_oh without_later_signatures(const PdfFile *file, qpdf_oh array, size_t end)
{
    qpdf_oh kept = libqpdf.oh_new_array(file->qpdf);
    PdfObjects items = reader_items(file, array);
    for (size_t i = 0; i < items.count; i++) {
        if (revision_end(file, items.items[i]) <= end) {
            libqpdf.oh_append_item(file->qpdf, kept, items.items[i]);
        }
    }
    return kept;
}

/* All that the first `size` bytes hold, without the signatures that reach past `end`. */
static const Text *substance(Arena *arena, const Source *bytes, size_t size, size_t end,
                             Error *error)
{
    PdfFile *file = reader_open(arena, &(Source){bytes->path, bytes->memory, size}, error);
    PdfObjects pages;
    if (!file || !reader_pages(file, &pages, error)) {
        return NULL;
    }
    for (size_t i = 0; i < pages.count; i++) {
        libqpdf.oh_replace_key(
            file->qpdf, pages.items[i], "/Annots",
            without_later_signatures(file, reader_get(file, pages.items[i], "/Annots"), end));
    }
    qpdf_oh fields = reader_fields(file);
    libqpdf.oh_replace_key(file->qpdf, file->root, "/AcroForm",
                           without_later_signatures(file, fields, end));
    Copier copier = {.file = file};
    Text *out = text_create(arena);
    bool good = copier_value(&copier, file->root, out, error) &&
                copier_value(&copier, reader_get(file, libqpdf.get_trailer(file->qpdf), "/Info"),
                             out, error);
    for (size_t i = 0; good && i < copier.met.count; i++) {
        good = copier_object(&copier, i, out, error);
    }
    return good && reader_is_sound(file, error) ? out : NULL;
}

bool revision_compare(const Source *bytes, size_t end, bool *same, Error *error)
{
    Arena *scratch = arena_create();
    const Text *now = substance(scratch, bytes, bytes->size, end, error);
    const Text *then = now ? substance(scratch, bytes, end, end, NULL) : NULL;
    *same = then && then->length == now->length && memcmp(then->data, now->data, now->length) == 0;
    arena_destroy(scratch);
    return now != NULL;
}
