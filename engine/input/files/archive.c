#include "engine/input/files/archive.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/path.h"

#include <string.h>
#include <zip.h>

enum { CHUNK = 1 << 16 };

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

static long read_member(void *member, void *bytes, size_t size, Error *error)
{
    return member_read(member, bytes, size, error);
}

bool archive_parse(Archive *archive, const char *name, const XmlHandler *handler, Error *error)
{
    ZipMember *member = member_open(archive, name, NULL, error);
    return member &&
           xml_parse(&(XmlInput){archive->path, name, member, read_member}, handler, error);
}

bool archive_mentions(Archive *archive, const char *name, const char *text)
{
    ZipMember *member = member_open(archive, name, NULL, NULL);
    size_t length = strlen(text);
    char *chunk = arena_alloc(archive->arena, length + CHUNK, 1);
    for (long size; member && (size = member_read(member, chunk + length, CHUNK, NULL)) > 0;) {
        if (memmem(chunk, length + (size_t)size, text, length)) {
            return true;
        }
        memmove(chunk, chunk + size, length);
    }
    return false;
}
