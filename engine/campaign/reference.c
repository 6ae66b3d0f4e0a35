#include "engine/campaign/reference.h"

#include "engine/base/text.h"

#include <string.h>

const char *reference_fill(Arena *arena, const char *text, Place place, MetricLookup lookup,
                           void *context, Error *error)
{
    Text *filled = text_create(arena);
    for (const char *mark; (mark = strchr(text, '@'));) {
        text_add_bytes(filled, text, (size_t)(mark - text));
        size_t length = strcspn(++mark, " \t,");
        char *test = arena_copy(arena, mark, length);
        char *metric = strchr(test, '.');
        if (!metric) {
            error_set(error, place, "'@%.80s' names no metric; write a value as @TEST.METRIC",
                      test);
            return NULL;
        }
        *metric++ = '\0';
        const char *value = lookup(context, test, metric, error);
        if (!value) {
            error_locate(error, place);
            return NULL;
        }
        text_add(filled, "%s", value);
        text = mark + length;
    }
    text_add(filled, "%s", text);
    return filled->data;
}
