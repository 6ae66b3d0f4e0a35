#include "engine/input/files/xml.h"

#include "engine/base/capacity.h"
#include "engine/base/text.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

enum { CHUNK = 1 << 16, ATTRIBUTE_FIELDS = 5, DEEPEST_XML = 64 };

typedef struct {
    const XmlHandler *handler;
    xmlParserCtxt *parser;
    Text *text;
    Text *attribute;
    Place place;
    int depth;
    bool failed, cuts_long_texts;
    Error *error;
} Parsing;

struct XmlAttributes {
    const xmlChar **fields;
    int count;
    Text *value;
    size_t line;
    const char *text_before;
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

const char *xml_text_before(const XmlAttributes *attributes)
{
    return attributes->text_before;
}

size_t xml_line(const XmlAttributes *attributes)
{
    return attributes->line;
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
    go_on_if(parsing,
             (++parsing->depth <= DEEPEST_XML ||
              FAIL(parsing->error, parsing->place,
                   "its XML is nested too deeply; save the file again")) &&
                 (!handler->start ||
                  handler->start(handler->context, (const char *)name,
                                 &(XmlAttributes){fields, count, parsing->attribute,
                                                  (size_t)xmlSAX2GetLineNumber(parsing->parser),
                                                  parsing->text->data},
                                 parsing->error)));
    parsing->text->data[parsing->text->length = 0] = '\0';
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
    if (parsing->text->length > MAX_LINE_BYTES && parsing->cuts_long_texts) {
        return;
    }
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
    go_on_if(parsing,
             FAIL(parsing->error, parsing->place,
                  "its XML has a DOCTYPE, which no measurement format uses; save the file again "
                  "from its program"));
}

/* libxml2 made the error const in version 2.12. */
#if LIBXML_VERSION >= 21200
typedef const xmlError ReportedError;
#else
typedef xmlError ReportedError;
#endif

static void stay_silent(void *context, ReportedError *fault)
{
    (void)context, (void)fault;
}

bool xml_parse(const XmlInput *input, const XmlHandler *handler, Error *error)
{
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .characters = on_text,
                            .cdataBlock = on_text,
                            .ignorableWhitespace = on_text,
                            .internalSubset = on_document_type,
                            .serror = stay_silent};
    Arena *arena = arena_create();
    Parsing parsing = {.handler = handler,
                       .text = text_create(arena),
                       .attribute = text_create(arena),
                       .place = {input->path, 0},
                       .cuts_long_texts = !input->part,
                       .error = error};
    xmlSetStructuredErrorFunc(NULL, stay_silent);
    parsing.parser = xmlCreatePushParserCtxt(&events, &parsing, NULL, 0, NULL);
    xmlCtxtUseOptions(parsing.parser, XML_PARSE_NONET);
    char *chunk = arena_alloc(arena, CHUNK, 1);
    for (long size = 1; size > 0 && !parsing.failed;) {
        size = input->read(input->stream, chunk, CHUNK, error);
        parsing.failed = size < 0;
        if (size >= 0) {
            xmlParseChunk(parsing.parser, chunk, (int)size, size == 0);
        }
        if (!parsing.failed && !parsing.parser->wellFormed) {
            parsing.failed = true;
            parsing.place.line = input->part ? 0 : (size_t)xmlSAX2GetLineNumber(parsing.parser);
            error_set(error, parsing.place, "%s is not well-formed XML; save the file again",
                      input->part ? arena_printf(arena, "its part '%.100s'", input->part)
                                  : "the file is cut short or");
        }
    }
    xmlFreeDoc(parsing.parser->myDoc);
    xmlFreeParserCtxt(parsing.parser);
    arena_destroy(arena);
    return !parsing.failed;
}

static long read_file(void *file, void *bytes, size_t size, Error *error)
{
    size_t read = fread(bytes, 1, size, file);
    if (ferror(file)) {
        error_set(error, NOWHERE, "cannot read the file; check the disk and try again");
        return -1;
    }
    return (long)read;
}

bool xml_parse_file(const Source *source, const XmlHandler *handler, Error *error)
{
    Place place = {source->path, 0};
    size_t size;
    FILE *file = source_open(source, &size, error);
    if (!file) {
        return false;
    }
    bool parsed =
        size <= MAX_ZIP_MEMBER_BYTES
            ? xml_parse(&(XmlInput){source->path, NULL, file, read_file}, handler, error)
            : FAIL(error, place, "the file is over the limit of 2 GiB; export fewer parts");
    fclose(file);
    return parsed || error_locate(error, place);
}
