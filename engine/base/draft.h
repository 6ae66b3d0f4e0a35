/* Writing a file whole or not at all. A draft has no name until it is published, so a crash, a
 * signal or a full disk leaves nothing behind. */
#pragma once

#include "engine/base/error.h"

#include <stdio.h>

typedef struct {
    Arena *arena;
    const char *path;
    FILE *stream;
} Draft;

/* Starts a file, making its folder if need be. Write errors need no checking: publishing finds
 * them. A draft that is never published goes away with the arena. */
Draft *draft_open(Arena *arena, const char *path, Error *error);

/* Puts the file on the disk under its name, replacing any earlier one in one step. */
bool draft_publish(Draft *draft, Error *error);
void draft_discard(Draft *draft);

bool draft_write_file(Arena *arena, const char *path, const void *bytes, size_t size, Error *error);

/* Renames an outdated file to PATH.stale. A file that is not there needs nothing. */
bool draft_mark_stale(Arena *arena, const char *path, Error *error);
