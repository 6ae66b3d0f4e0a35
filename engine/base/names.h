/* Names of sections, keys, columns and metrics. Comparisons ignore letter case, and which of
 * Unicode's spellings a letter has. */
#pragma once

#include "engine/base/arena.h"

bool name_equal(const char *a, const char *b);

/* The same, but letter case counts. */
bool name_identical(const char *a, const char *b);

/* The rest of `name` after `prefix`, or NULL if it does not start so. */
const char *name_after(const char *name, const char *prefix);

/* `*` in the pattern stands for any run of characters. */
bool name_matches(const char *pattern, const char *name);

/* The position of `name` among `choices` ("simple|guarded"), or -1. */
int name_choice(const char *name, const char *choices);

/* A remedy for an unknown name: "did you mean 'x'?" if one is near, else a list of the known. */
const char *name_suggestion(Arena *arena, const char *name, Strings known);

/* Numbers names in the order in which they are first seen. A zeroed one is empty. */
typedef struct {
    Strings names;
    size_t *slots;
    size_t slot_count;
} NameIndex;

#define NAME_ABSENT ((size_t)-1)

size_t name_index_find(const NameIndex *index, const char *name);

/* The number of `name`, which is added (not copied) if it is new. */
size_t name_index_add(Arena *arena, NameIndex *index, const char *name);
