#include "engine/record/compare.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/base/utf8.h"
#include "engine/record/layout.h"

#include <math.h>
#include <string.h>

/* Another build of the linear algebra may differ in the last digits. */
#define RELATIVE 1e-7
#define ABSOLUTE 1e-9

typedef struct {
    Arena *arena;
    bool same_version;
    Strings differences;
} Comparison;

typedef LIST(const void *) Items;

bool numbers_agree(double a, double b)
{
    return isnan(a) ? isnan(b) : fabs(a - b) <= RELATIVE * fabs(a) + ABSOLUTE;
}

static const char *number_text(Arena *arena, double value)
{
    return isnan(value) ? "null" : arena_string(arena, number_exact(value).text);
}

static void differ(Comparison *comparison, const char *where, const char *name, const char *stored,
                   const char *recomputed)
{
    if (strcmp(stored, recomputed) != 0) {
        LIST_PUSH(comparison->arena, &comparison->differences,
                  arena_printf(comparison->arena,
                               "%s%s is %.200s in the record, and %.200s when recomputed", where,
                               name, stored, recomputed));
    }
}

/* A member that is not a number or an object, as text. */
static const char *shown(Arena *arena, const void *at, const Member *member)
{
    const char *text = NULL;
    switch (member->kind) {
    case MEMBER_COUNT:
        return arena_printf(arena, "%zu", *(const size_t *)at);
    case MEMBER_FLAG:
        return *(const bool *)at ? "true" : "false";
    case MEMBER_WORD:
        return text_split(arena, member->words, '|').items[*(const unsigned *)at];
    case MEMBER_TEXTS:
        text = text_join(arena, *(const Strings *)at, "', '");
        break;
    default:
        text = *(const char *const *)at;
    }
    return text ? arena_printf(arena, "'%s'", utf8_valid(text) ? text : utf8_clean(arena, text))
                : "null";
}

static void compare_numbers(Comparison *comparison, const char *where, const char *name,
                            const Numbers *a, const Numbers *b)
{
    size_t same = 0;
    while (same < a->count && same < b->count && numbers_agree(a->items[same], b->items[same])) {
        same++;
    }
    if (same < a->count || same < b->count) {
        Arena *arena = comparison->arena;
        differ(comparison, where, name,
               same < a->count ? number_text(arena, a->items[same]) : "shorter",
               same < b->count ? number_text(arena, b->items[same]) : "shorter");
    }
}

static void compare_objects(Comparison *comparison, const char *where, const void *a, const void *b,
                            const Layout *layout);

/* An item goes by its first member if that is a text that it must have, and else by its number. */
static const char *label_of(Arena *arena, const Items *items, size_t i, const Layout *layout)
{
    return layout->members[0].required
               ? *(const char *const *)((const char *)items->items[i] + layout->members[0].offset)
               : arena_printf(arena, "%zu", i + 1);
}

static void compare_lists(Comparison *comparison, const char *where, const void *stored,
                          const void *recomputed, const Member *member)
{
    Arena *arena = comparison->arena;
    Items lists[2];
    memcpy(&lists[0], stored, sizeof(Items));
    memcpy(&lists[1], recomputed, sizeof(Items));
    NameIndex labels = {0};
    Indices positions = {0};
    for (size_t i = 0; !comparison->same_version && i < lists[1].count;
         i++) { /* a later version may have more */
        if (name_index_add(arena, &labels, label_of(arena, &lists[1], i, member->layout)) ==
            positions.count) {
            LIST_PUSH(arena, &positions, i);
        }
    }
    if (comparison->same_version) {
        differ(comparison, where, arena_printf(arena, "the number of %s", member->name),
               arena_printf(arena, "%zu", lists[0].count),
               arena_printf(arena, "%zu", lists[1].count));
    }
    for (size_t i = 0; i < lists[0].count; i++) {
        const char *label = label_of(arena, &lists[0], i, member->layout);
        size_t found = name_index_find(&labels, label);
        size_t other = found < positions.count ? positions.items[found] : i;
        const char *inside = arena_printf(arena, "%s%s/%s/", where, member->name, label);
        compare_objects(comparison, inside, lists[0].items[i],
                        other < lists[1].count ? lists[1].items[other] : NULL, member->layout);
    }
}

static void compare_member(Comparison *comparison, const char *where, const void *a, const void *b,
                           const Member *member)
{
    Arena *arena = comparison->arena;
    if (member->kind == MEMBER_NUMBER) {
        compare_numbers(comparison, where, member->name, &(Numbers){(double *)a, 1, 1},
                        &(Numbers){(double *)b, 1, 1});
    } else if (member->kind == MEMBER_NUMBERS) {
        compare_numbers(comparison, where, member->name, a, b);
    } else if (member->kind == MEMBER_OBJECTS) {
        compare_lists(comparison, where, a, b, member);
    } else if (member->layout) {
        bool pointer = member->kind == MEMBER_POINTER;
        compare_objects(comparison, arena_printf(arena, "%s%s/", where, member->name),
                        pointer ? *(const void *const *)a : a,
                        pointer ? *(const void *const *)b : b, member->layout);
    } else {
        differ(comparison, where, member->name, shown(arena, a, member), shown(arena, b, member));
    }
}

static void compare_objects(Comparison *comparison, const char *where, const void *a, const void *b,
                            const Layout *layout)
{
    if (!a || !b) {
        differ(comparison, where, "", a ? "present" : "absent", b ? "present" : "absent");
        return;
    }
    for (const Member *member = layout->members; member->name; member++) {
        if (member->weight == SUBSTANCE ||
            (member->weight == WORDING && comparison->same_version)) {
            compare_member(comparison, where, (const char *)a + member->offset,
                           (const char *)b + member->offset, member);
        }
    }
}

Strings records_compare(Arena *arena, const Record *stored, const Record *recomputed)
{
    Comparison comparison = {.arena = arena,
                             .same_version = !stored->version ||
                                             strcmp(stored->version, recomputed->version) == 0};
    compare_objects(&comparison, "", stored, recomputed, &RECORD_LAYOUT);
    return comparison.differences;
}
