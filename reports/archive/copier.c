#include "reports/archive/copier.h"

#include "engine/base/capacity.h"

#include <string.h>

enum { DEEPEST = 32, MOST_STEPS = 5000000 };

static bool write_value(Copier *copier, qpdf_oh value, int depth, Text *out);

static bool write_entries(Copier *copier, qpdf_oh object, int depth, Text *out)
{
    const PdfFile *file = copier->file;
    Strings keys = reader_keys(file, object);
    bool good = true;
    for (size_t i = 0; good && i < keys.count; i++) {
        if (strcmp(keys.items[i], "/Length") != 0 || !libqpdf.oh_is_stream(file->qpdf, object)) {
            text_add(
                out, "%s ",
                libqpdf.oh_unparse(file->qpdf, libqpdf.oh_new_name(file->qpdf, keys.items[i])));
            good = write_value(copier, reader_get(file, object, keys.items[i]), depth + 1, out);
        }
    }
    return good;
}

static void write_reference(Copier *copier, qpdf_oh value, Text *out)
{
    const PdfFile *file = copier->file;
    size_t index = name_index_add(file->arena, &copier->numbers,
                                  arena_string(file->arena, libqpdf.oh_unparse(file->qpdf, value)));
    if (index == copier->met.count) {
        LIST_PUSH(file->arena, &copier->met, value);
    }
    text_add(out, "%zu 0 R ", copier->first_number + index);
}

static bool write_value(Copier *copier, qpdf_oh value, int depth, Text *out)
{
    qpdf_data qpdf = copier->file->qpdf;
    bool is_dictionary = libqpdf.oh_is_dictionary(qpdf, value);
    bool good =
        depth < DEEPEST && copier->steps++ < MOST_STEPS && out->length < MAX_PDF_UNPACKED_BYTES;
    if (libqpdf.oh_is_indirect(qpdf, value) &&
        (is_dictionary || libqpdf.oh_is_stream(qpdf, value))) {
        write_reference(copier, value, out);
    } else if (is_dictionary) {
        text_add(out, "<< ");
        good = good && write_entries(copier, value, depth, out);
        text_add(out, ">> ");
    } else if (libqpdf.oh_is_array(qpdf, value)) {
        PdfObjects items = reader_items(copier->file, value);
        text_add(out, "[ ");
        for (size_t i = 0; good && i < items.count; i++) {
            good = write_value(copier, items.items[i], depth + 1, out);
        }
        text_add(out, "] ");
    } else {
        text_add(out, "%s ", libqpdf.oh_unparse_resolved(qpdf, value));
    }
    return good;
}

static bool has_no_end(const Copier *copier, Error *error)
{
    return FAIL(
        error, (Place){copier->file->bytes.path, 0},
        "the PDF's objects are nested without end; get the report again from whoever issued it");
}

bool copier_value(Copier *copier, qpdf_oh value, Text *out, Error *error)
{
    return write_value(copier, value, 0, out) || has_no_end(copier, error);
}

bool copier_object(Copier *copier, size_t index, Text *out, Error *error)
{
    qpdf_oh object = copier->met.items[index];
    Source bytes;
    text_add(out, "<< ");
    if (!write_entries(copier, object, 0, out)) {
        return has_no_end(copier, error);
    }
    if (!libqpdf.oh_is_stream(copier->file->qpdf, object)) {
        text_add(out, ">>");
        return true;
    }
    if (!reader_raw_stream(copier->file, object, &bytes, error)) {
        return false;
    }
    text_add(out, "/Length %zu >>\nstream\n", bytes.size);
    text_add_bytes(out, bytes.memory, bytes.size);
    text_add(out, "\nendstream");
    return true;
}
