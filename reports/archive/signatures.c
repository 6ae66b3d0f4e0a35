#include "reports/archive/signatures.h"

#include "engine/base/capacity.h"
#include "reports/archive/revisions.h"
#include "reports/pdf/closing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOVED_BY_VIEWERS = 8 | 16 }; /* the flags NoZoom and NoRotate */

/* D:20260314101500Z, or with an offset such as +01'00'. */
static double time_of(const char *text)
{
    struct tm parts = {0};
    const char *zone = strptime(text, "D:%Y%m%d%H%M%S", &parts);
    if (!zone) {
        return NAN;
    }
    struct tm offset = {0};
    if (*zone == '+' || *zone == '-') {
        strptime(zone + 1, "%H'%M", &offset);
    }
    return (double)timegm(&parts) -
           (*zone == '-' ? -60 : 60) * (60.0 * offset.tm_hour + offset.tm_min);
}

/* The one gap in what is signed must be the signature itself, and nothing more. */
static bool is_gap_for(const char *gap, size_t size, const Source *signature)
{
    bool is = size == 2 * signature->size + 2 && gap[0] == '<' && gap[size - 1] == '>';
    for (size_t i = 0; is && i < signature->size; i++) {
        char digits[3];
        snprintf(digits, sizeof digits, "%02x", (unsigned char)signature->memory[i]);
        is = strncasecmp(digits, gap + 1 + 2 * i, 2) == 0;
    }
    return is;
}

/* Empty if the range is not what a signature's must be. */
static Source signed_bytes(Arena *arena, const PdfFile *file, const Signature *signature,
                           const Source *contents)
{
    const char *bytes = file->bytes.memory;
    Text *message = text_create(arena);
    double range[4];
    if (signature->end &&
        reader_numbers(file, reader_get(file, signature->field, "/V"), "/ByteRange", range,
                       COUNT_OF(range)) &&
        range[0] == 0 && range[1] > 0 && range[2] > range[1] && range[3] > 0 &&
        is_gap_for(bytes + (size_t)range[1], (size_t)range[2] - (size_t)range[1], contents)) {
        text_add_bytes(message, bytes, (size_t)range[1]);
        text_add_bytes(message, bytes + (size_t)range[2], signature->end - (size_t)range[2]);
    }
    return (Source){"", message->data, message->length};
}

static Signature read_signature(const PdfFile *file, qpdf_oh field, STACK_OF(X509) * trusted)
{
    qpdf_oh value = reader_get(file, field, "/V");
    Signature signature = {field, .time = time_of(reader_text(file, value, "/M")),
                           .end = revision_end(file, field)};
    Source contents = {0};
    if (!libqpdf.oh_get_value_as_string(file->qpdf, reader_get(file, value, "/Contents"),
                                        &contents.memory, &contents.size)) {
        return signature;
    }
    Arena *scratch = arena_create();
    contents.memory = arena_copy(scratch, contents.memory, contents.size);
    Source message = signed_bytes(scratch, file, &signature, &contents);
    signature.signer = cms_check(file->arena, &contents, &message, trusted,
                                 isnan(signature.time) ? (double)time(NULL) : signature.time);
    signature.signer.is_intact &= message.size > 0;
    arena_destroy(scratch);
    return signature;
}

static int compare_ends(const void *a, const void *b)
{
    size_t first = ((const Signature *)a)->end;
    size_t second = ((const Signature *)b)->end;
    return (first > second) - (first < second);
}

static bool check_one(Audit *audit, const PdfFile *file, Signature *signature, size_t number,
                      bool is_last, Error *error)
{
    if (!signature->signer.is_intact) {
        audit_differ(audit, "signature %zu is broken: the file is not as it was signed", number);
        return true;
    }
    signature->still_holds = signature->end == file->bytes.size;
    if (!is_last &&
        !revision_compare(&file->bytes, signature->end, &signature->still_holds, error)) {
        return false;
    }
    if (!signature->still_holds) {
        audit_differ(audit,
                     "the file was changed after signature %zu, by more than a further signature",
                     number);
    }
    return true;
}

/* Some programs list a signature on its page only, and not in the form. */
static bool gather_fields(PdfFile *file, PdfObjects *fields, Error *error)
{
    PdfObjects pages;
    if (!reader_pages(file, &pages, error)) {
        return false;
    }
    *fields = reader_items(file, reader_fields(file));
    for (size_t i = 0; i < pages.count; i++) {
        PdfObjects notes = reader_items(file, reader_get(file, pages.items[i], "/Annots"));
        for (size_t k = 0; k < notes.count; k++) {
            LIST_PUSH(file->arena, fields, notes.items[k]);
        }
    }
    return true;
}

bool signatures_check(Audit *audit, PdfFile *file, STACK_OF(X509) * trusted, Signatures *signatures,
                      Error *error)
{
    PdfObjects fields;
    if (!gather_fields(file, &fields, error)) {
        return false;
    }
    for (size_t i = 0; i < fields.count; i++) {
        qpdf_oh field = fields.items[i];
        if (!reader_has_name(file, field, "/FT", "/Sig") ||
            !libqpdf.oh_is_dictionary(file->qpdf, reader_get(file, field, "/V")) ||
            signatures_find(file, signatures, field)) {
            continue;
        }
        if (signatures->count == MAX_SIGNATURES) {
            return FAIL(error, (Place){file->bytes.path, 0},
                        "the PDF is over the limit of %d signatures; get the report again from "
                        "whoever issued it",
                        MAX_SIGNATURES);
        }
        LIST_PUSH(file->arena, signatures, read_signature(file, field, trusted));
    }
    if (signatures->count) {
        qsort(signatures->items, signatures->count, sizeof(Signature), compare_ends);
    }
    bool good = reader_is_sound(file, error);
    for (size_t i = 0; good && i < signatures->count; i++) {
        good =
            check_one(audit, file, &signatures->items[i], i + 1, i + 1 == signatures->count, error);
    }
    return good;
}

Signature *signatures_find(const PdfFile *file, const Signatures *signatures, qpdf_oh object)
{
    int number = libqpdf.oh_get_object_id(file->qpdf, object);
    for (size_t i = 0; number && i < signatures->count; i++) {
        if (libqpdf.oh_get_object_id(file->qpdf, signatures->items[i].field) == number) {
            return &signatures->items[i];
        }
    }
    return NULL;
}

/* From the end, since a user's text may read like the prompt too. */
static SignatureLines find_lines(Arena *arena, const Pages *pages, Strings captions)
{
    SignatureLines lines = {NEW_ARRAY(arena, SignatureLine, captions.count), captions.count,
                            captions.count};
    size_t left = captions.count;
    for (size_t page = pages->count; page-- > 0;) {
        const Content *content = &pages->items[page].content;
        for (size_t i = content->words.count; left && i-- > 0;) {
            const double *rule = content->words.items[i].rule;
            if (strcmp(content->words.items[i].text, SIGNATURE_PROMPT) == 0 &&
                content->words.items[i].size < STYLE_BODY.size - 1) {
                left--;
                lines.items[left] =
                    (SignatureLine){captions.items[left], page,
                                    .box = {rule[0], rule[1], rule[2], rule[1] + SIGNATURE_ROOM}};
            }
        }
    }
    return left ? (SignatureLines){0} : lines;
}

static bool lies_within(const double inner[4], const double outer[4])
{
    const double slack = 0.01;
    bool within = true;
    for (size_t i = 0; i < 4; i++) {
        within &= inner[i] > outer[i % 2] - slack && inner[i] < outer[i % 2 + 2] + slack;
    }
    return within;
}

static void place(const PdfFile *file, Signature *signature, size_t page, SignatureLines *lines)
{
    double box[4];
    int flags = 0;
    libqpdf.oh_get_value_as_int(file->qpdf, reader_get(file, signature->field, "/F"), &flags);
    if (!reader_numbers(file, signature->field, "/Rect", box, COUNT_OF(box)) ||
        !reader_has_name(file, signature->field, "/Subtype", "/Widget") ||
        reader_other_key(
            file, signature->field,
            "/Type|/Subtype|/FT|/T|/TU|/V|/P|/Rect|/F|/Ff|/AP|/DA|/MK|/Border|/BS|/Lock|/M|/AS")) {
        return;
    }
    signature->is_in_place = box[0] == box[2] || box[1] == box[3];
    for (size_t i = 0; !signature->is_in_place && !(flags & MOVED_BY_VIEWERS) && i < lines->count;
         i++) {
        SignatureLine *line = &lines->items[i];
        if (line->page == page && !line->is_taken && lies_within(box, line->box)) {
            line->is_taken = signature->is_in_place = true;
            signature->caption = line->caption;
        }
    }
}

SignatureLines signatures_place(const PdfFile *file, const Pages *pages, Strings captions,
                                Signatures *signatures)
{
    SignatureLines lines = find_lines(file->arena, pages, captions);
    bool *is_placed = NEW_ARRAY(file->arena, bool, signatures->count);
    for (size_t page = 0; page < pages->count; page++) {
        PdfObjects notes =
            reader_items(file, reader_get(file, pages->items[page].object, "/Annots"));
        for (size_t i = 0; i < notes.count; i++) {
            Signature *signature = signatures_find(file, signatures, notes.items[i]);
            if (signature && is_placed[signature - signatures->items]) {
                signature->is_in_place = false; /* it is shown twice */
            } else if (signature) {
                is_placed[signature - signatures->items] = true;
                place(file, signature, page, &lines);
            }
        }
    }
    return lines;
}
