#include "reports/archive/signing.h"

#include "engine/base/digest.h"
#include "engine/base/utf8.h"
#include "reports/archive/copier.h"
#include "reports/pdf/stamp.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    ROOM_BESIDE_CERTIFICATES = 4096,
    RANGE_WIDTH = 40,
    PRINTED_AND_LOCKED = 132,
    SIGNED_AND_APPEND_ONLY = 3
};

/* The new objects, counted from the first free number. */
enum { SIGNATURE, FIELD, APPEARANCE, FIRST_OF_THE_STAMP };

typedef struct {
    size_t number, offset;
    int generation;
} Slot;

typedef struct {
    Arena *arena;
    PdfFile *file;
    Text *out;
    size_t first_free, size;
    LIST(Slot) entries;
    size_t range_at, contents_at, contents_end;
} Update;

static void begin_object(Update *update, size_t number, int generation)
{
    LIST_PUSH(update->arena, &update->entries, (Slot){number, update->out->length, generation});
    update->size = number < update->size ? update->size : number + 1;
    text_add(update->out, "%zu %d obj\n", number, generation);
}

static void end_object(const Update *update)
{
    text_add(update->out, "\nendobj\n");
}

static const char *as_string(const Update *update, const char *text)
{
    qpdf_data qpdf = update->file->qpdf;
    return arena_string(
        update->arena, libqpdf.oh_unparse_binary(qpdf, libqpdf.oh_new_unicode_string(
                                                           qpdf, utf8_clean(update->arena, text))));
}

/* Starts a new edition of a dictionary, with all its entries but one. */
static void begin_again(Update *update, qpdf_oh object, const char *left_out)
{
    const PdfFile *file = update->file;
    Strings keys = reader_keys(file, object);
    begin_object(update, (size_t)libqpdf.oh_get_object_id(file->qpdf, object),
                 libqpdf.oh_get_generation(file->qpdf, object));
    text_add(update->out, "<<");
    for (size_t i = 0; i < keys.count; i++) {
        if (strcmp(keys.items[i], left_out) != 0) { /* a report's keys need no escapes */
            text_add(update->out, " %s %s", keys.items[i],
                     libqpdf.oh_unparse(file->qpdf, reader_get(file, object, keys.items[i])));
        }
    }
}

static void add_array_with_field(const Update *update, qpdf_oh array)
{
    PdfObjects items = reader_items(update->file, array);
    text_add(update->out, "[");
    for (size_t i = 0; i < items.count; i++) {
        text_add(update->out, "%s ", libqpdf.oh_unparse(update->file->qpdf, items.items[i]));
    }
    text_add(update->out, "%zu 0 R]", update->first_free + FIELD);
}

static void enter_field(Update *update, qpdf_oh page)
{
    begin_again(update, page, "/Annots");
    text_add(update->out, " /Annots ");
    add_array_with_field(update, reader_get(update->file, page, "/Annots"));
    text_add(update->out, " >>");
    end_object(update);
    begin_again(update, update->file->root, "/AcroForm");
    text_add(update->out, " /AcroForm << /SigFlags %d /Fields ", SIGNED_AND_APPEND_ONLY);
    add_array_with_field(update, reader_fields(update->file));
    text_add(update->out, " >> >>");
    end_object(update);
}

static const char *free_field_name(const Update *update)
{
    PdfObjects fields = reader_items(update->file, reader_fields(update->file));
    NameIndex taken = {0};
    for (size_t i = 0; i < fields.count; i++) {
        name_index_add(update->arena, &taken, reader_text(update->file, fields.items[i], "/T"));
    }
    const char *name = NULL;
    for (size_t number = fields.count + 1; !name || name_index_find(&taken, name) != NAME_ABSENT;
         number++) {
        name = arena_printf(update->arena, "Signature%zu", number);
    }
    return name;
}

static void add_field(Update *update, qpdf_oh page, const SignatureLine *line)
{
    const double *box = line ? line->box : (const double[4]){0};
    begin_object(update, update->first_free + FIELD, 0);
    text_add(update->out,
             "<< /Type /Annot /Subtype /Widget /FT /Sig /F %d /T (%s) /V %zu 0 R /Rect [%.3f %.3f "
             "%.3f %.3f]",
             PRINTED_AND_LOCKED, free_field_name(update), update->first_free + SIGNATURE, box[0],
             box[1], box[2], box[3]);
    text_add(update->out, " /P %s", libqpdf.oh_unparse(update->file->qpdf, page));
    if (line) {
        text_add(update->out, " /AP << /N %zu 0 R >>", update->first_free + APPEARANCE);
    }
    text_add(update->out, " >>");
    end_object(update);
}

static void add_signature(Update *update, const Identity *identity, const SignatureLine *line,
                          double now)
{
    Text *out = update->out;
    struct tm parts;
    char date[32];
    strftime(date, sizeof date, "D:%Y%m%d%H%M%SZ", gmtime_r(&(time_t){(time_t)now}, &parts));
    int room = ROOM_BESIDE_CERTIFICATES + i2d_X509(identity->certificate, NULL);
    for (int i = 0; i < sk_X509_num(identity->chain); i++) {
        room += i2d_X509(sk_X509_value(identity->chain, i), NULL);
    }
    begin_object(update, update->first_free + SIGNATURE, 0);
    text_add(
        out,
        "<< /Type /Sig /Filter /Adobe.PPKLite /SubFilter /ETSI.CAdES.detached /M (%s) /Name %s",
        date, as_string(update, cms_holder(update->arena, identity->certificate)));
    if (line) {
        text_add(out, " /Reason %s", as_string(update, line->caption));
    }
    text_add(out, "\n/ByteRange ");
    update->range_at = out->length;
    text_add(out, "%*s/Contents ", RANGE_WIDTH, "");
    update->contents_at = out->length;
    text_add(out, "<%0*d>", 2 * room, 0);
    update->contents_end = out->length;
    text_add(out, " >>");
    end_object(update);
}

/* A viewer may take two fonts with one name for the same, and these hold other letters. */
static void rename_fonts(const PdfFile *stamp, qpdf_oh resources, size_t number)
{
    qpdf_oh fonts = reader_get(stamp, resources, "/Font");
    Strings keys = reader_keys(stamp, fonts);
    for (size_t i = 0; i < keys.count; i++) {
        qpdf_oh font = reader_get(stamp, fonts, keys.items[i]);
        qpdf_oh descendant =
            reader_items(stamp, reader_get(stamp, font, "/DescendantFonts")).items[0];
        char *name = arena_string(stamp->arena, reader_spelling(stamp, font, "/BaseFont"));
        for (size_t k = 1, rest = number; k < 5; k++, rest /= 26) { /* of /HPDFAA+Name */
            name[k] = (char)('A' + rest % 26);
        }
        qpdf_oh renamed = libqpdf.oh_new_name(stamp->qpdf, name);
        libqpdf.oh_replace_key(stamp->qpdf, font, "/BaseFont", renamed);
        libqpdf.oh_replace_key(stamp->qpdf, descendant, "/BaseFont", renamed);
        libqpdf.oh_replace_key(stamp->qpdf, reader_get(stamp, descendant, "/FontDescriptor"),
                               "/FontName", renamed);
    }
}

/* The report's own fonts may lack a letter of the name, so the stamp brings its own. */
static bool add_appearance(Update *update, const char *name, const double box[4], double now,
                           Error *error)
{
    double width = box[2] - box[0];
    double height = box[3] - box[1];
    const Text *drawn = stamp_render(update->arena, width, height, name, now, error);
    PdfFile *stamp =
        drawn ? reader_open(update->arena, &(Source){"", drawn->data, drawn->length}, error) : NULL;
    PdfObjects pages;
    Source content;
    if (!stamp || !reader_pages(stamp, &pages, error) ||
        !reader_stream(stamp, reader_get(stamp, pages.items[0], "/Contents"), &content, error)) {
        return false;
    }
    qpdf_oh resources = reader_get(stamp, pages.items[0], "/Resources");
    Copier copier = {stamp, .first_number = update->first_free + FIRST_OF_THE_STAMP};
    rename_fonts(stamp, resources, update->first_free);
    begin_object(update, update->first_free + APPEARANCE, 0);
    text_add(update->out, "<< /Type /XObject /Subtype /Form /BBox [0 0 %.3f %.3f] /Resources ",
             width, height);
    bool good = copier_value(&copier, resources, update->out, error);
    text_add(update->out, "/Length %zu >>\nstream\n%s\nendstream", content.size, content.memory);
    end_object(update);
    for (size_t i = 0; good && i < copier.met.count; i++) {
        begin_object(update, copier.first_number + i, 0);
        good = copier_object(&copier, i, update->out, error);
        end_object(update);
    }
    return good;
}

static unsigned long last_table(const Source *report)
{
    static const char word[] = "startxref";
    size_t at = report->size - strlen(word);
    while (at && memcmp(report->memory + at, word, strlen(word)) != 0) {
        at--;
    }
    return strtoul(report->memory + at + strlen(word), NULL, 10);
}

static int compare_entries(const void *a, const void *b)
{
    return ((const Slot *)a)->number < ((const Slot *)b)->number ? -1 : 1;
}

static void add_table(Update *update)
{
    const PdfFile *file = update->file;
    Text *out = update->out;
    size_t start = out->length;
    qpdf_oh trailer = libqpdf.get_trailer(file->qpdf);
    PdfObjects id = reader_items(file, reader_get(file, trailer, "/ID"));
    const char *sha256 = digest_of(update->arena, &(Source){"", out->data, out->length}, NULL);
    const char *edition = arena_printf(update->arena, "<%.32s>", sha256 ? sha256 : "");
    qsort(update->entries.items, update->entries.count, sizeof(Slot), compare_entries);
    text_add(out, "xref\n0 1\n0000000000 65535 f \n");
    for (const Slot *entry = update->entries.items;
         entry < update->entries.items + update->entries.count; entry++) {
        text_add(out, "%zu 1\n%010zu %05d n \n", entry->number, entry->offset, entry->generation);
    }
    text_add(out, "trailer\n<< /Size %zu /Prev %lu /Root %s", update->size,
             last_table(&file->bytes), libqpdf.oh_unparse(file->qpdf, file->root));
    text_add(out, " /Info %s", libqpdf.oh_unparse(file->qpdf, reader_get(file, trailer, "/Info")));
    text_add(out, " /ID [%s %s] >>\nstartxref\n%zu\n%%%%EOF\n",
             id.count ? libqpdf.oh_unparse_binary(file->qpdf, id.items[0]) : edition, edition,
             start);
}

static bool seal(const Update *update, const Identity *identity, Error *error)
{
    Text *out = update->out;
    size_t rest = out->length - update->contents_end;
    const char *range = arena_printf(update->arena, "[0 %zu %zu %zu]", update->contents_at,
                                     update->contents_end, rest);
    memcpy(out->data + update->range_at, range, strnlen(range, RANGE_WIDTH));
    Text *message = text_create(update->arena);
    text_add_bytes(message, out->data, update->contents_at);
    text_add_bytes(message, out->data + update->contents_end, rest);
    Source signature;
    if (!cms_sign(update->arena, identity, &(Source){"", message->data, message->length},
                  &signature, error)) {
        return false;
    }
    if (2 * signature.size + 2 > update->contents_end - update->contents_at) {
        return FAIL(error, NOWHERE, "the signature is too long; use a key of at most 16384 bits");
    }
    for (size_t i = 0; i < 2 * signature.size; i++) {
        out->data[update->contents_at + 1 + i] =
            "0123456789ABCDEF"[(unsigned char)signature.memory[i / 2] >> (i % 2 ? 0 : 4) & 0xF];
    }
    return true;
}

Text *signing_append(Arena *arena, const Source *report, const Identity *identity,
                     const SignatureLine *line, double now, Error *error)
{
    Update update = {arena, reader_open(arena, report, error), .out = text_create(arena)};
    PdfObjects pages;
    unsigned size = 0;
    if (!update.file || !reader_pages(update.file, &pages, error)) {
        return NULL;
    }
    libqpdf.oh_get_value_as_uint(
        update.file->qpdf, reader_get(update.file, libqpdf.get_trailer(update.file->qpdf), "/Size"),
        &size);
    update.first_free = update.size = size;
    qpdf_oh page = pages.items[line ? line->page : pages.count - 1];
    text_add_bytes(update.out, report->memory, report->size);
    text_add(update.out, "%s", report->memory[report->size - 1] == '\n' ? "" : "\n");
    enter_field(&update, page);
    add_field(&update, page, line);
    if (line &&
        !add_appearance(&update, cms_holder(arena, identity->certificate), line->box, now, error)) {
        return NULL;
    }
    add_signature(&update, identity, line, now);
    add_table(&update);
    return reader_is_sound(update.file, error) && seal(&update, identity, error) ? update.out
                                                                                 : NULL;
}
