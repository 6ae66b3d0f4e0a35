/* XML, read as a stream of elements. Nothing that it names is ever fetched. */
#pragma once

#include "engine/base/source.h"

typedef struct XmlAttributes XmlAttributes;

/* Names come without their namespace. `text` is the element's own, and may be changed. A handler
 * that returns false has set the error. Either may be NULL. */
typedef struct {
    void *context;
    bool (*start)(void *context, const char *name, const XmlAttributes *attributes, Error *error);
    bool (*end)(void *context, const char *name, char *text, Error *error);
} XmlHandler;

/* Valid until the next attribute is asked for; NULL if absent. */
const char *xml_attribute(const XmlAttributes *attributes, const char *name);

/* The text between the tag before and this one, for a paragraph with elements inside it. */
const char *xml_text_before(const XmlAttributes *attributes);

/* The line in which the element starts. */
size_t xml_line(const XmlAttributes *attributes);

typedef struct {
    const char *path;
    const char *part; /* its name in a zip file, or NULL */
    void *stream;
    /* Returns how many bytes it read, 0 at the end, or -1 with the error set. */
    long (*read)(void *stream, void *bytes, size_t size, Error *error);
} XmlInput;

bool xml_parse(const XmlInput *input, const XmlHandler *handler, Error *error);

/* Here a text past MAX_LINE_BYTES is cut off and no error, since a file may carry a whole model. */
bool xml_parse_file(const Source *source, const XmlHandler *handler, Error *error);
