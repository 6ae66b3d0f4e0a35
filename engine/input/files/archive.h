/* Zip containers and the XML inside them, read as streams. Nothing is unpacked to the disk. */
#pragma once

#include "engine/input/files/xml.h"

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

bool archive_parse(Archive *archive, const char *name, const XmlHandler *handler, Error *error);

/* Whether the member holds these bytes, which is much quicker to learn than by parsing it. */
bool archive_mentions(Archive *archive, const char *name, const char *text);
