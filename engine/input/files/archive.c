#include "engine/input/files/archive.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/path.h"
#include "engine/base/text.h"

#include <libxml/parser.h>
#include <string.h>
#include <zip.h>

enum { CHUNK = 1 << 16, ATTRIBUTE_FIELDS = 5, DEEPEST_XML = 64 };

struct Archive {
    Arena *arena;
    const char *path;
    zip_t *zip;
};

struct ZipMember {
    Archive *archive;
    const char *name;
    zip_file_t *file;
    uint64_t left; /* of the size that the directory declares */
};

static void close_archive(void *zip)
{
    zip_discard(zip);
}

Archive *archive_open(Arena *arena, const Source *source, Error *error)
{
    zip_error_t fault;
    zip_error_init(&fault);
    zip_source_t *bytes = source->memory
                              ? zip_source_buffer_create(source->memory, source->size, 0, &fault)
                              : zip_source_file_create(source->path, 0, -1, &fault);
    zip_t *zip = bytes ? zip_open_from_source(bytes, ZIP_RDONLY, &fault) : NULL;
    if (!zip) {
        error_set(error, (Place){source->path, 0},
                  "the zip container is damaged or cut short (%s); save or copy the file again",
                  zip_error_strerror(&fault));
        zip_source_free(bytes);
    }
    zip_error_fini(&fault);
    if (!zip) {
        return NULL;
    }
    arena_defer(arena, close_archive, zip);
    Archive *archive = NEW(arena, Archive);
    *archive = (Archive){arena, source->path, zip};
    return archive;
}

const char *archive_path(const Archive *archive)
{
    return archive->path;
}

const char *archive_find(const Archive *archive, const char *file_name)
{
    const char *found = NULL;
    for (zip_int64_t i = 0, count = zip_get_num_entries(archive->zip, 0); i < count; i++) {
        const char *name = zip_get_name(archive->zip, (zip_uint64_t)i, 0);
        if (name && name_equal(path_file_name(name), file_name) &&
            (!found || strlen(name) < strlen(found))) {
            found = name;
        }
    }
    return found;
}

bool archive_has(const Archive *archive, const char *name)
{
    return zip_name_locate(archive->zip, name, ZIP_FL_NOCASE) >= 0;
}

static void close_member(void *file)
{
    zip_fclose(file);
}

ZipMember *member_open(Archive *archive, const char *name, uint64_t *size, Error *error)
{
    Place place = {archive->path, 0};
    zip_stat_t status;
    zip_file_t *file = zip_stat(archive->zip, name, ZIP_FL_NOCASE, &status) == 0
                           ? zip_fopen(archive->zip, name, ZIP_FL_NOCASE)
                           : NULL;
    if (!file) {
        error_set(error, place,
                  "cannot open its part '%.100s' (%s); save the file again, without a password",
                  name, zip_strerror(archive->zip));
        return NULL;
    }
    arena_defer(archive->arena, close_member, file);
    if (status.size > MAX_ZIP_MEMBER_BYTES) {
        error_set(error, place,
                  "its part '%.100s' is over the limit of 2 GiB unpacked; export fewer points",
                  name);
        return NULL;
    }
    ZipMember *member = NEW(archive->arena, ZipMember);
    *member = (ZipMember){archive, name, file, status.size};
    if (size) {
        *size = status.size;
    }
    return member;
}

long member_read(ZipMember *member, void *bytes, size_t size, Error *error)
{
    zip_int64_t read = zip_fread(member->file, bytes, size);
    bool sound = read >= 0 && (uint64_t)read <= member->left &&
                 ((size_t)read == size || (uint64_t)read == member->left);
    member->left -= sound ? (uint64_t)read : 0;
    char beyond;
    /* libzip compares the checksum only when it is asked for more than there is. */
    if (!sound || (read > 0 && !member->left && zip_fread(member->file, &beyond, 1) != 0)) {
        error_set(error, (Place){member->archive->path, 0},
                  "its part '%.100s' is damaged; save or copy the file again", member->name);
        return -1;
    }
    return (long)read;
}

typedef struct {
    const XmlHandler *handler;
    xmlParserCtxt *parser;
    Text *text;
    Text *attribute;
    Place place;
    int depth;
    bool failed;
    Error *error;
} Parsing;

struct XmlAttributes {
    const xmlChar **fields;
    int count;
    Text *value;
};

const char *xml_attribute(const XmlAttributes *attributes, const char *name)
{
    for (int i = 0; i < attributes->count; i++) {
        const xmlChar **field = attributes->fields + (ptrdiff_t)i * ATTRIBUTE_FIELDS;
        if (strcmp((const char *)field[0], name) == 0) {
            attributes->value->length = 0;
            text_add_bytes(attributes->value, field[3], (size_t)(field[4] - field[3]));
            const char *value = attributes->value->data; /* libxml2 leaves an ampersand escaped */
            return strchr(value, '&') ? text_replace(attributes->value->arena, value, "&#38;", "&")
                                      : value;
        }
    }
    return NULL;
}

static void go_on_if(Parsing *parsing, bool good)
{
    if (!good) {
        parsing->failed = true;
        xmlStopParser(parsing->parser);
    }
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **fields)
{
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted;
    Parsing *parsing = context;
    const XmlHandler *handler = parsing->handler;
    parsing->text->data[parsing->text->length = 0] = '\0';
    go_on_if(parsing, (++parsing->depth <= DEEPEST_XML ||
                       FAIL(parsing->error, parsing->place,
                            "its XML is nested too deeply; save the file again")) &&
                          (!handler->start ||
                           handler->start(handler->context, (const char *)name,
                                          &(XmlAttributes){fields, count, parsing->attribute},
                                          parsing->error)));
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)prefix, (void)uri;
    Parsing *parsing = context;
    const XmlHandler *handler = parsing->handler;
    parsing->depth--;
    go_on_if(parsing, parsing->failed || !handler->end ||
                          handler->end(handler->context, (const char *)name, parsing->text->data,
                                       parsing->error));
    parsing->text->data[parsing->text->length = 0] = '\0';
}

static void on_text(void *context, const xmlChar *text, int size)
{
    Parsing *parsing = context;
    if (parsing->text->length > MAX_LINE_BYTES) {
        go_on_if(parsing, FAIL(parsing->error, parsing->place,
                               "a text in it is over the limit of 1 MiB; shorten it"));
    } else {
        text_add_bytes(parsing->text, text, (size_t)size);
    }
}

/* A document type could define entities that swell or that name other files. */
static void on_document_type(void *context, const xmlChar *name, const xmlChar *external,
                             const xmlChar *system)
{
    (void)name, (void)external, (void)system;
    Parsing *parsing = context;
    go_on_if(parsing, FAIL(parsing->error, parsing->place,
                           "its XML has a DOCTYPE, which neither format uses; save the file again "
                           "from its program"));
}

static void stay_silent(void *context, xmlError *fault)
{
    (void)context, (void)fault;
}

bool archive_parse(Archive *archive, const char *name, const XmlHandler *handler, Error *error)
{
    ZipMember *member = member_open(archive, name, NULL, error);
    if (!member) {
        return false;
    }
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .characters = on_text,
                            .cdataBlock = on_text,
                            .ignorableWhitespace = on_text,
                            .internalSubset = on_document_type,
                            .serror = stay_silent};
    Parsing parsing = {.handler = handler,
                       .text = text_create(archive->arena),
                       .attribute = text_create(archive->arena),
                       .place = {archive->path, 0},
                       .error = error};
    xmlSetStructuredErrorFunc(NULL, stay_silent);
    parsing.parser = xmlCreatePushParserCtxt(&events, &parsing, NULL, 0, NULL);
    xmlCtxtUseOptions(parsing.parser, XML_PARSE_NONET);
    char *chunk = arena_alloc(archive->arena, CHUNK, 1);
    for (long size = 1; size > 0 && !parsing.failed;) {
        size = member_read(member, chunk, CHUNK, error);
        parsing.failed = size < 0;
        if (size >= 0 &&
            (xmlParseChunk(parsing.parser, chunk, (int)size, size == 0),
             !parsing.parser->wellFormed) &&
            !parsing.failed) {
            parsing.failed =
                !FAIL(error, parsing.place,
                      "its part '%.100s' is not well-formed XML; save the file again", name);
        }
    }
    xmlFreeDoc(parsing.parser->myDoc);
    xmlFreeParserCtxt(parsing.parser);
    return !parsing.failed;
}
