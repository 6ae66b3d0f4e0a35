#include "engine/base/draft.h"

#include "engine/base/path.h"
#include "engine/base/signals.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 16 };

static bool cannot_write(const char *path, int cause, Error *error)
{
    bool full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
    return FAIL(error, (Place){path, 0}, "cannot write the file: %s; %s", strerror(cause),
                full ? "free some space on the disk and run again"
                     : "choose a folder that you can write to");
}

static const char *passing_name(const Draft *draft)
{
    const char *name = arena_printf(draft->arena, ".axiscert-%ld.part", (long)getpid());
    return path_join(draft->arena, path_folder(draft->arena, draft->path), name);
}

static int open_nameless(const Draft *draft)
{
    int file = open(path_folder(draft->arena, draft->path), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    if (file >= 0) {
        return file;
    }
    /* Network shares and memory sticks have no nameless files. */
    const char *name = passing_name(draft);
    sigset_t before = signals_hold();
    unlink(name);
    file = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    int cause = errno;
    unlink(name);
    signals_restore(&before);
    errno = cause;
    return file;
}

static void release(void *draft)
{
    draft_discard(draft);
}

Draft *draft_open(Arena *arena, const char *path, Error *error)
{
    if (!path_make_folder(arena, path_folder(arena, path), error)) {
        return NULL;
    }
    Draft *draft = NEW(arena, Draft);
    *draft = (Draft){.arena = arena, .path = path};
    int file = open_nameless(draft);
    draft->stream = file < 0 ? NULL : fdopen(file, "w+b");
    if (!draft->stream) {
        cannot_write(path, errno, error);
        return NULL;
    }
    arena_defer(arena, release, draft);
    return draft;
}

void draft_discard(Draft *draft)
{
    if (draft->stream) {
        fclose(draft->stream);
        draft->stream = NULL;
    }
}

static bool copy_to(FILE *from, const char *name)
{
    FILE *to = fopen(name, "wbxe");
    if (!to) {
        return false;
    }
    char chunk[CHUNK];
    rewind(from);
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, from)) > 0;) {
        fwrite(chunk, 1, size, to);
    }
    bool whole = !ferror(from) && fflush(to) == 0 && !ferror(to) && fsync(fileno(to)) == 0;
    return fclose(to) == 0 && whole;
}

/* Fails if the name is taken. */
static bool link_as(const Draft *draft, const char *name)
{
    const char *handle = arena_printf(draft->arena, "/proc/self/fd/%d", fileno(draft->stream));
    return linkat(AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

static bool give_name(const Draft *draft, const char *name)
{
    unlink(name);
    return link_as(draft, name) || copy_to(draft->stream, name);
}

bool draft_secure(Draft *draft, Error *error)
{
    errno = ENOSPC; /* the likely cause of a write that failed earlier */
    draft->is_secure = draft->is_secure || (fflush(draft->stream) == 0 && !ferror(draft->stream) &&
                                            fsync(fileno(draft->stream)) == 0);
    if (draft->is_secure) {
        return true;
    }
    cannot_write(draft->path, errno, error);
    draft_discard(draft);
    return false;
}

bool draft_publish(Draft *draft, Error *error)
{
    if (!draft_secure(draft, error)) {
        return false;
    }
    const char *name = passing_name(draft);
    sigset_t before = signals_hold();
    bool done =
        link_as(draft, draft->path) || (give_name(draft, name) && rename(name, draft->path) == 0);
    int cause = errno;
    unlink(name);
    signals_restore(&before);
    draft_discard(draft);
    return done || cannot_write(draft->path, cause, error);
}

Draft *draft_of_bytes(Arena *arena, const char *path, const void *bytes, size_t size, Error *error)
{
    Draft *draft = draft_open(arena, path, error);
    if (!draft) {
        return NULL;
    }
    if (fwrite(bytes, 1, size, draft->stream) != size || fflush(draft->stream) != 0) {
        cannot_write(path, errno, error);
        draft_discard(draft);
        return NULL;
    }
    sync_file_range(fileno(draft->stream), 0, 0, SYNC_FILE_RANGE_WRITE);
    return draft;
}

bool draft_write_file(Arena *arena, const char *path, const void *bytes, size_t size, Error *error)
{
    Draft *draft = draft_of_bytes(arena, path, bytes, size, error);
    return draft && draft_publish(draft, error);
}

bool draft_mark_stale(Arena *arena, const char *path, Error *error)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        rename(path, arena_printf(arena, "%s.stale", path)) == 0) {
        return true;
    }
    return FAIL(error, (Place){path, 0},
                "this file is from an earlier run and cannot be renamed: %s; remove it by hand and "
                "do not use it",
                strerror(errno));
}

const char *draft_keeping_name(Arena *arena, const char *path, const char *kind)
{
    const char *name = NULL;
    for (int copy = 1; !name || path_exists(name); copy++) {
        name = arena_printf(arena, "%s.%s-%d.stale", path, kind, copy);
    }
    return name;
}

static void close_folder(void *listing)
{
    closedir(listing);
}

void draft_hold_folder(Arena *arena, const char *folder)
{
    DIR *listing = opendir(folder);
    if (listing) {
        arena_defer(arena, close_folder, listing);
        while (flock(dirfd(listing), LOCK_EX) != 0 && errno == EINTR) {
        }
    }
}

bool draft_replace_file(Arena *arena, const Source *before, const void *bytes, size_t size,
                        Error *error)
{
    char real[PATH_MAX];
    struct stat status;
    if (!realpath(before->path, real) || stat(real, &status) != 0) {
        return cannot_write(before->path, errno, error);
    }
    Draft *draft = draft_of_bytes(arena, arena_string(arena, real), bytes, size, error);
    if (!draft) {
        return false;
    }
    fchmod(fileno(draft->stream), status.st_mode & 0777);
    if (!draft_secure(draft, error)) {
        return false;
    }
    Arena *holding = arena_create();
    Source now;
    draft_hold_folder(holding, path_folder(holding, real));
    bool is_same = source_load(holding, &(Source){.path = real}, before->size, &now, NULL) &&
                   now.size == before->size && memcmp(now.memory, before->memory, now.size) == 0;
    bool done =
        is_same ? draft_publish(draft, error)
                : FAIL(error, (Place){before->path, 0},
                       "another program has just changed this file, and it was left so; try again");
    arena_destroy(holding);
    return done;
}
