#include "reports/archive/extras.h"

#include "engine/base/capacity.h"
#include "reports/pdf/pdf.h"

#define CATALOGUE_KEYS                                                                             \
    "/Type|/Version|/Extensions|/Pages|/PageMode|/Outlines|/Names|/AF|/Metadata|/OutputIntents|/"  \
    "AcroForm|" WIDTHS_KEY

static const char *in_resources(const PdfFile *file, qpdf_oh resources)
{
    const char *extra = reader_other_key(file, resources, "/ProcSet|/Font|/XObject|/ExtGState");
    qpdf_oh states = reader_get(file, resources, "/ExtGState");
    Strings names = reader_keys(file, states);
    for (size_t i = 0; !extra && i < names.count; i++) {
        extra = reader_other_key(file, reader_get(file, states, names.items[i]), "/Type|/ca");
    }
    qpdf_oh fonts = reader_get(file, resources, "/Font");
    names = reader_keys(file, fonts);
    for (size_t i = 0; !extra && i < names.count; i++) {
        extra = reader_has_name(file, reader_get(file, fonts, names.items[i]), "/Subtype", "/Type0")
                    ? NULL
                    : "a font of another kind";
    }
    return extra;
}

static bool is_plain_link(const PdfFile *file, qpdf_oh note)
{
    double border[3];
    return reader_has_name(file, note, "/Subtype", "/Link") &&
           !reader_other_key(file, note, "/Type|/Subtype|/Rect|/Dest|/Border|/F|/P") &&
           reader_numbers(file, note, "/Border", border, COUNT_OF(border)) && border[2] == 0;
}

static const char *in_notes(const PdfFile *file, qpdf_oh page, const Signatures *signatures)
{
    PdfObjects notes = reader_items(file, reader_get(file, page, "/Annots"));
    for (size_t i = 0; i < notes.count; i++) {
        const Signature *signature = signatures_find(file, signatures, notes.items[i]);
        if (signature && !signature->is_in_place) {
            return "a signature that is shown off the signature lines";
        }
        if (!signature && !is_plain_link(file, notes.items[i])) {
            return arena_printf(file->arena, "an annotation, %.40s",
                                reader_spelling(file, notes.items[i], "/Subtype"));
        }
    }
    return NULL;
}

/* Viewers list these with the attachments, so each must be one of those that were checked. */
static const char *in_associated_files(const PdfFile *file)
{
    PdfObjects listed = reader_items(
        file,
        reader_get(file, reader_get(file, reader_get(file, file->root, "/Names"), "/EmbeddedFiles"),
                   "/Names"));
    PdfObjects associated = reader_items(file, reader_get(file, file->root, "/AF"));
    NameIndex known = {0};
    for (size_t i = 0; i < listed.count; i++) {
        name_index_add(file->arena, &known,
                       arena_string(file->arena, libqpdf.oh_unparse(file->qpdf, listed.items[i])));
    }
    for (size_t i = 0; i < associated.count; i++) {
        if (name_index_find(&known, libqpdf.oh_unparse(file->qpdf, associated.items[i])) ==
            NAME_ABSENT) {
            return "a file that is not among its attachments";
        }
    }
    return NULL;
}

static const char *in_bookmarks(const PdfFile *file)
{
    const char *extra = NULL;
    qpdf_oh mark = reader_get(file, reader_get(file, file->root, "/Outlines"), "/First");
    for (size_t i = 0; !extra && libqpdf.oh_is_dictionary(file->qpdf, mark); i++) {
        extra =
            i > MAX_TESTS + 2 ||
                    reader_other_key(file, mark, "/Type|/Title|/Dest|/Parent|/Prev|/Next|/Count")
                ? "a bookmark that does more than lead to a section"
                : NULL;
        mark = reader_get(file, mark, "/Next");
    }
    return extra;
}

void extras_check(Audit *audit, const PdfFile *file, const Pages *pages,
                  const Signatures *signatures)
{
    qpdf_oh form = reader_get(file, file->root, "/AcroForm");
    const char *extra = reader_other_key(file, file->root, CATALOGUE_KEYS);
    extra = extra
                ? extra
                : reader_other_key(file, reader_get(file, file->root, "/Names"), "/EmbeddedFiles");
    extra = extra ? extra : reader_other_key(file, form, "/Fields|/SigFlags|/DA|/DR");
    extra = extra ? extra : in_associated_files(file);
    extra = extra ? extra : in_bookmarks(file);
    PdfObjects fields = reader_items(file, reader_fields(file));
    for (size_t i = 0; !extra && i < fields.count; i++) {
        extra = signatures_find(file, signatures, fields.items[i]) ? NULL
                                                                   : "a field that is no signature";
    }
    if (extra) {
        audit_differ(audit, "the PDF holds what no report does: %.80s", extra);
    }
    for (size_t i = 0; i < pages->count; i++) {
        qpdf_oh page = pages->items[i].object;
        extra =
            reader_other_key(file, page, "/Type|/Parent|/MediaBox|/Contents|/Resources|/Annots");
        extra = extra ? extra : in_resources(file, reader_get(file, page, "/Resources"));
        extra = extra ? extra : in_notes(file, page, signatures);
        if (extra) {
            audit_differ(audit, "page %zu holds what no report does: %.80s", i + 1, extra);
        }
    }
}
