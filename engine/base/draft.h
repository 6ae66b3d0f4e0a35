/* Writing a file whole or not at all. A draft has no name until it is published, so a crash, a
 * signal or a full disk leaves nothing behind. */
#pragma once

#include "engine/base/source.h"

#include <stdio.h>

typedef struct {
    Arena *arena;
    const char *path;
    FILE *stream;
    bool is_secure;
} Draft;

/* Starts a file, making its folder if need be. Write errors need no checking: publishing finds
 * them. A draft that is never published goes away with the arena. */
Draft *draft_open(Arena *arena, const char *path, Error *error);

typedef LIST(Draft *) Drafts;

/* A draft of these bytes, which the disk starts on at once. */
Draft *draft_of_bytes(Arena *arena, const char *path, const void *bytes, size_t size, Error *error);

/* Makes sure that all of it is on the disk, still without a name. If not, it is discarded. Nothing
 * may be written to it afterwards. */
bool draft_secure(Draft *draft, Error *error);

/* Puts the file on the disk under its name, replacing any earlier one in one step. */
bool draft_publish(Draft *draft, Error *error);
void draft_discard(Draft *draft);

bool draft_write_file(Arena *arena, const char *path, const void *bytes, size_t size, Error *error);

/* Replaces the file that `before` was read from, also behind a link, and keeps its permissions. If
 * it no longer holds those bytes, it is left as it is. */
bool draft_replace_file(Arena *arena, const Source *before, const void *bytes, size_t size,
                        Error *error);

/* Renames an outdated file to PATH.stale. A file that is not there needs nothing. */
bool draft_mark_stale(Arena *arena, const char *path, Error *error);

/* The first of PATH.KIND-1.stale, PATH.KIND-2.stale ... that is free, for a file that no later run
 * may replace. */
const char *draft_keeping_name(Arena *arena, const char *path, const char *kind);

/* Waits until no other process of this computer holds the folder, and holds it for as long as the
 * arena lasts. It leaves no file behind. */
void draft_hold_folder(Arena *arena, const char *folder);
