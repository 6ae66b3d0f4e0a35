/* In a file separated by commas, a decimal comma cuts a number in two. A spare column after the
 * numbers takes the second half, so that the row is not too long. */
#pragma once

#include "engine/input/table/decimals.h"
#include "engine/input/table/header.h"

typedef struct {
    size_t cell;     /* the one after the last number, or 0 if there is none to watch */
    bool is_remarks; /* its heading promises words */
    Sighting first;
} Spill;

Spill spill_watch(size_t cell, const char *heading);

void spill_look(Spill *spill, const Row *row);

/* Fails if a cut is likely. If one is only possible, sets `note`. */
bool spill_check(Arena *arena, const Spill *spill, bool has_points, const char *path,
                 const char **note, Error *error);
