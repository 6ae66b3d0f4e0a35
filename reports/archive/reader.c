#include "reports/archive/reader.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define ENCRYPTED "this PDF is encrypted, which no report is; name the file as axiscert wrote it"
enum { CHUNK = 1 << 16, MOST_TREE_NODES = 100000 };

static bool damaged(const PdfFile *file, const char *cause, Error *error)
{
    return FAIL(error, (Place){file->bytes.path, 0},
                "this is a damaged PDF (%.200s); get the report again from whoever issued it",
                cause);
}

bool reader_is_sound(PdfFile *file, Error *error)
{
    qpdf_error fault = libqpdf.has_error(file->qpdf) ? libqpdf.get_error(file->qpdf)
                                                     : libqpdf.next_warning(file->qpdf);
    if (fault && libqpdf.get_error_code(file->qpdf, fault) == qpdf_e_password) {
        return FAIL(error, (Place){file->bytes.path, 0}, ENCRYPTED);
    }
    return !fault || damaged(file, libqpdf.get_error_message_detail(file->qpdf, fault), error);
}

static void close_file(void *argument)
{
    PdfFile *file = argument;
    libqpdf.get_error(file->qpdf); /* or the library would print it */
    libqpdf.cleanup(&file->qpdf);
}

PdfFile *reader_open(Arena *arena, const Source *bytes, Error *error)
{
    if (bytes->size < strlen(PDF_OPENING) ||
        memcmp(bytes->memory, PDF_OPENING, strlen(PDF_OPENING)) != 0) {
        error_set(error, (Place){bytes->path, 0},
                  "this is not a PDF file; name a report that `axiscert run` wrote");
        return NULL;
    }
    if (!libqpdf_load(error)) {
        return NULL;
    }
    PdfFile *file = NEW(arena, PdfFile);
    *file = (PdfFile){arena, libqpdf.init(), .bytes = *bytes};
    arena_defer(arena, close_file, file);
    libqpdf.silence_errors(file->qpdf);
    libqpdf.set_suppress_warnings(file->qpdf, QPDF_TRUE);
    libqpdf.set_attempt_recovery(file->qpdf, QPDF_FALSE);
    libqpdf.read_memory(file->qpdf, "report", bytes->memory, bytes->size, "");
    if (!reader_is_sound(file, error)) {
        return NULL;
    }
    if (libqpdf.is_encrypted(file->qpdf)) {
        error_set(error, (Place){bytes->path, 0}, ENCRYPTED);
        return NULL;
    }
    file->root = libqpdf.get_root(file->qpdf);
    return reader_is_sound(file, error) ? file : NULL;
}

static qpdf_oh dictionary_of(const PdfFile *file, qpdf_oh object)
{
    return libqpdf.oh_is_stream(file->qpdf, object) ? libqpdf.oh_get_dict(file->qpdf, object)
                                                    : object;
}

qpdf_oh reader_get(const PdfFile *file, qpdf_oh object, const char *key)
{
    qpdf_oh dictionary = dictionary_of(file, object);
    return libqpdf.oh_is_dictionary(file->qpdf, dictionary)
               ? libqpdf.oh_get_key(file->qpdf, dictionary, key)
               : libqpdf.oh_new_null(file->qpdf);
}

Strings reader_keys(const PdfFile *file, qpdf_oh object)
{
    Strings keys = {0};
    qpdf_oh dictionary = dictionary_of(file, object);
    if (libqpdf.oh_is_dictionary(file->qpdf, dictionary)) {
        libqpdf.oh_begin_dict_key_iter(file->qpdf, dictionary);
        while (libqpdf.oh_dict_more_keys(file->qpdf)) {
            LIST_PUSH(file->arena, &keys,
                      arena_string(file->arena, libqpdf.oh_dict_next_key(file->qpdf)));
        }
    }
    return keys;
}

const char *reader_other_key(const PdfFile *file, qpdf_oh object, const char *allowed)
{
    Strings keys = reader_keys(file, object);
    for (size_t i = 0; i < keys.count; i++) {
        if (name_choice(keys.items[i], allowed) < 0) {
            return keys.items[i];
        }
    }
    return NULL;
}

bool reader_has_name(const PdfFile *file, qpdf_oh object, const char *key, const char *name)
{
    return libqpdf.oh_is_name_and_equals(file->qpdf, reader_get(file, object, key), name);
}

const char *reader_text(const PdfFile *file, qpdf_oh object, const char *key)
{
    qpdf_oh value = reader_get(file, object, key);
    return libqpdf.oh_is_string(file->qpdf, value)
               ? arena_string(file->arena, libqpdf.oh_get_utf8_value(file->qpdf, value))
               : "";
}

const char *reader_spelling(const PdfFile *file, qpdf_oh object, const char *key)
{
    return arena_string(file->arena,
                        libqpdf.oh_unparse_resolved(file->qpdf, reader_get(file, object, key)));
}

qpdf_oh reader_fields(const PdfFile *file)
{
    return reader_get(file, reader_get(file, file->root, "/AcroForm"), "/Fields");
}

PdfObjects reader_items(const PdfFile *file, qpdf_oh array)
{
    PdfObjects items = {0};
    int count = libqpdf.oh_is_array(file->qpdf, array)
                    ? libqpdf.oh_get_array_n_items(file->qpdf, array)
                    : 0;
    for (int i = 0; i < count; i++) {
        LIST_PUSH(file->arena, &items, libqpdf.oh_get_array_item(file->qpdf, array, i));
    }
    return items;
}

bool reader_numbers(const PdfFile *file, qpdf_oh object, const char *key, double *numbers,
                    size_t count)
{
    PdfObjects items = reader_items(file, reader_get(file, object, key));
    bool good = items.count == count;
    for (size_t i = 0; good && i < count; i++) {
        good = libqpdf.oh_get_value_as_number(file->qpdf, items.items[i], &numbers[i]);
    }
    return good;
}

bool reader_pages(PdfFile *file, PdfObjects *pages, Error *error)
{
    int count = libqpdf.get_num_pages(file->qpdf);
    *pages = (PdfObjects){0};
    if (count > MAX_PDF_PAGES) {
        return FAIL(error, (Place){file->bytes.path, 0},
                    "the PDF is over the limit of 20,000 pages; split the campaign");
    }
    for (int i = 0; i < count; i++) {
        LIST_PUSH(file->arena, pages, libqpdf.get_page_n(file->qpdf, (size_t)i));
    }
    return reader_is_sound(file, error) && (count > 0 || damaged(file, "it has no page", error));
}

static bool take_room(PdfFile *file, size_t size, Error *error)
{
    file->unpacked += size;
    return (size <= MAX_PDF_STREAM_BYTES && file->unpacked <= MAX_PDF_UNPACKED_BYTES) ||
           FAIL(error, (Place){file->bytes.path, 0},
                "once unpacked, the PDF is over the limit of %d MiB for one part or %d MiB for "
                "all; get the report again from whoever issued it",
                MAX_PDF_STREAM_BYTES >> 20, MAX_PDF_UNPACKED_BYTES >> 20);
}

bool reader_raw_stream(PdfFile *file, qpdf_oh stream, Source *bytes, Error *error)
{
    if (!libqpdf.oh_is_stream(file->qpdf, stream)) {
        return reader_is_sound(file, error) && damaged(file, "a stream is missing", error);
    }
    unsigned char *raw = NULL;
    size_t size = 0;
    libqpdf.oh_get_stream_data(file->qpdf, stream, qpdf_dl_none, NULL, &raw, &size);
    bool good = reader_is_sound(file, error) && take_room(file, size, error);
    *bytes = (Source){file->bytes.path, good && size ? arena_copy(file->arena, raw, size) : "",
                      good ? size : 0};
    free(raw);
    return good;
}

/* With no `out`, it only measures, and stops just past the limit. */
static bool inflate_all(const Source *packed, unsigned char *out, size_t *size)
{
    unsigned char chunk[CHUNK];
    z_stream stream = {.next_in = (Bytef *)packed->memory, .avail_in = (uInt)packed->size};
    int status = inflateInit(&stream);
    while (status == Z_OK && stream.total_out <= MAX_PDF_STREAM_BYTES) {
        stream.next_out = out ? out + stream.total_out : chunk;
        stream.avail_out = out ? (uInt)(*size + 1 - stream.total_out) : CHUNK;
        status = inflate(&stream, Z_NO_FLUSH);
    }
    *size = stream.total_out;
    inflateEnd(&stream);
    return status == Z_OK || status == Z_STREAM_END;
}

/* libqpdf would unpack a small stream to any size. */
bool reader_stream(PdfFile *file, qpdf_oh stream, Source *bytes, Error *error)
{
    const char *filter = reader_spelling(file, stream, "/Filter");
    size_t size;
    if (!reader_raw_stream(file, stream, bytes, error)) {
        return false;
    }
    if (!bytes->size || name_choice(filter, "null|[ ]|/DCTDecode|[ /DCTDecode ]") >= 0) {
        return true;
    }
    if (name_choice(filter, "/FlateDecode|[ /FlateDecode ]") < 0 ||
        !libqpdf.oh_is_null(file->qpdf, reader_get(file, stream, "/DecodeParms"))) {
        return damaged(file, "a stream is packed as no report's is", error);
    }
    if (!inflate_all(bytes, NULL, &size)) {
        return damaged(file, "a stream cannot be unpacked", error);
    }
    if (!take_room(file, size, error)) {
        return false;
    }
    unsigned char *whole = arena_alloc(file->arena, size + 1, 1);
    inflate_all(bytes, whole, &size);
    *bytes = (Source){bytes->path, (const char *)whole, size};
    return true;
}

static bool read_attachment(PdfFile *file, qpdf_oh specification, Sources *attachments,
                            Error *error)
{
    qpdf_oh streams = reader_get(file, specification, "/EF");
    Strings keys = reader_keys(file, streams);
    const char *name = reader_text(file, specification, "/UF");
    int last = 0;
    for (size_t i = 0; i < keys.count; i++) { /* viewers differ in which of these they save */
        qpdf_oh stream = reader_get(file, streams, keys.items[i]);
        Source bytes;
        if (i && libqpdf.oh_get_object_id(file->qpdf, stream) == last) {
            continue;
        }
        last = libqpdf.oh_get_object_id(file->qpdf, stream);
        if (!reader_stream(file, stream, &bytes, error)) {
            return false;
        }
        bytes.path = *name ? name : reader_text(file, specification, "/F");
        LIST_PUSH(file->arena, attachments, bytes);
    }
    return true;
}

bool reader_attachments(PdfFile *file, Sources *attachments, Error *error)
{
    PdfObjects nodes = {0};
    LIST_PUSH(file->arena, &nodes,
              reader_get(file, reader_get(file, file->root, "/Names"), "/EmbeddedFiles"));
    *attachments = (Sources){0};
    for (size_t n = 0, seen = 0; n < nodes.count; n++) {
        PdfObjects kids = reader_items(file, reader_get(file, nodes.items[n], "/Kids"));
        PdfObjects pairs = reader_items(file, reader_get(file, nodes.items[n], "/Names"));
        seen += kids.count + pairs.count;
        if (seen > MOST_TREE_NODES) {
            return damaged(file, "its list of attachments has no end", error);
        }
        for (size_t i = 0; i < kids.count; i++) {
            LIST_PUSH(file->arena, &nodes, kids.items[i]);
        }
        for (size_t i = 1; i < pairs.count; i += 2) {
            if (!read_attachment(file, pairs.items[i], attachments, error)) {
                return false;
            }
        }
    }
    return reader_is_sound(file, error);
}
