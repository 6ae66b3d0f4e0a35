/* Zip containers and the XML inside them, read as streams. Nothing is ever fetched or unpacked to
 * the disk. */
#pragma once

#include "engine/base/source.h"

#include <stdint.h>

typedef struct Archive Archive;
typedef struct ZipMember ZipMember;

Archive *archive_open(Arena *arena, const Source *source, Error *error);
const char *archive_path(const Archive *archive);

/* The member with this file name that lies least deep in folders, or NULL. */
const char *archive_find(const Archive *archive, const char *file_name);
bool archive_has(const Archive *archive, const char *name);

/* A member that unpacks to more than MAX_ZIP_MEMBER_BYTES is refused. `size` may be NULL. */
ZipMember *member_open(Archive *archive, const char *name, uint64_t *size, Error *error);

/* Reads up to `size` bytes and returns how many; fewer only at the end. -1 if it is damaged. */
long member_read(ZipMember *member, void *bytes, size_t size, Error *error);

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

bool archive_parse(Archive *archive, const char *name, const XmlHandler *handler, Error *error);
