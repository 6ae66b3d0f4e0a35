#include "engine/base/names.h"

#include "engine/base/letters.h"
#include "engine/base/text.h"
#include "engine/base/utf8.h"

#include <string.h>

enum { LONGEST_COMPARED = 64, MOST_LISTED = 24 };

static uint64_t next_folded(const char **text)
{
    return letter_next(text, true);
}

const char *name_after(const char *name, const char *prefix)
{
    while (*prefix) {
        if (!*name || next_folded(&name) != next_folded(&prefix)) {
            return NULL;
        }
    }
    return name;
}

bool name_equal(const char *a, const char *b)
{
    const char *rest = name_after(a, b);
    return rest && !*rest;
}

bool name_identical(const char *a, const char *b)
{
    while (*a && *b) {
        if (letter_next(&a, false) != letter_next(&b, false)) {
            return false;
        }
    }
    return !*a && !*b;
}

bool name_matches(const char *pattern, const char *name)
{
    const char *after_star = NULL;
    const char *resume = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (!*pattern || next_folded(&pattern) != next_folded(&name)) {
            if (!after_star) {
                return false;
            }
            next_folded(&resume);
            pattern = after_star;
            name = resume;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

int name_choice(const char *name, const char *choices)
{
    const char *tail = name;
    uint64_t first = *name ? next_folded(&tail) : 0;
    for (int position = 0; choices && *name; position++) {
        const char *bar = strchr(choices, '|');
        const char *rest =
            *choices && next_folded(&choices) == first ? name_after(choices, tail) : NULL;
        if (rest && (bar ? rest == bar : !*rest)) {
            return position;
        }
        choices = bar ? bar + 1 : NULL;
    }
    return -1;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein distance, in which swapping two neighbours costs two. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[LONGEST_COMPARED + 1];
    size_t length = strnlen(b, LONGEST_COMPARED);
    for (size_t j = 0; j <= LONGEST_COMPARED; j++) {
        row[j] = j;
    }
    for (size_t i = 0; a[i] && i < LONGEST_COMPARED; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            bool differ = utf8_fold((unsigned char)a[i]) != utf8_fold((unsigned char)b[j - 1]);
            size_t best = smaller(diagonal + differ, smaller(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[length];
}

const char *name_suggestion(Arena *arena, const char *name, Strings known)
{
    const char *nearest = NULL;
    size_t best = 2 + strnlen(name, LONGEST_COMPARED) / 2;
    for (size_t i = 0; i < known.count; i++) {
        size_t distance = edit_distance(name, known.items[i]);
        if (distance < best) {
            best = distance;
            nearest = known.items[i];
        }
    }
    if (nearest) {
        return arena_printf(arena, "did you mean '%.80s'?", nearest);
    }
    if (!known.count) {
        return "remove it, as there is none to choose from";
    }
    const char *more = known.count > MOST_LISTED ? ", ..." : "";
    known.count = smaller(known.count, MOST_LISTED);
    return arena_printf(arena, "use one of %s%s", text_join(arena, known, ", "), more);
}

/* The slot that holds the name's number plus one, or the empty slot where it belongs. */
static size_t *slot_of(const NameIndex *index, const char *name)
{
    uint64_t hash = 14695981039346656037ULL; /* FNV-1a */
    for (const char *rest = name; *rest;) {
        hash = (hash ^ next_folded(&rest)) * 1099511628211ULL;
    }
    for (hash ^= hash >> 32;; hash++) {
        size_t *slot = &index->slots[hash % index->slot_count];
        if (!*slot || name_equal(index->names.items[*slot - 1], name)) {
            return slot;
        }
    }
}

size_t name_index_find(const NameIndex *index, const char *name)
{
    return index->slot_count ? *slot_of(index, name) - 1 : NAME_ABSENT;
}

size_t name_index_add(Arena *arena, NameIndex *index, const char *name)
{
    if (2 * index->names.count >= index->slot_count) {
        index->slot_count = 4 * index->names.count + 16;
        index->slots = NEW_ARRAY(arena, size_t, index->slot_count);
        for (size_t i = 0; i < index->names.count; i++) {
            *slot_of(index, index->names.items[i]) = i + 1;
        }
    }
    size_t *slot = slot_of(index, name);
    if (!*slot) {
        LIST_PUSH(arena, &index->names, name);
        *slot = index->names.count;
    }
    return *slot - 1;
}
