/* Memory that lives as long as one piece of work and is released with it. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define NEVER_NULL __attribute__((returns_nonnull))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct Arena Arena;

/* No allocation returns NULL: out of memory ends the process with a message and status 2. That
 * leaves no partial output, because files get their names only once they are whole. */
NEVER_NULL Arena *arena_create(void);
void arena_destroy(Arena *arena);

/* An arena that ends with its parent, and that another thread may use meanwhile. */
NEVER_NULL Arena *arena_branch(Arena *parent);

/* Zeroed room for `count` items. */
NEVER_NULL void *arena_alloc(Arena *arena, size_t count, size_t size);
#define NEW(arena, Type) ((Type *)arena_alloc(arena, 1, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))

/* Moves `memory` (or NULL) to room for `count` items. Added room is not zeroed. */
NEVER_NULL void *arena_resize(Arena *arena, void *memory, size_t count, size_t size);

/* Calls `release(resource)` when the arena is destroyed, latest first. */
void arena_defer(Arena *arena, void (*release)(void *), void *resource);

/* Copies end in a NUL byte that `size` does not count. */
NEVER_NULL char *arena_copy(Arena *arena, const void *bytes, size_t size);
NEVER_NULL char *arena_string(Arena *arena, const char *text);
NEVER_NULL char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
NEVER_NULL char *arena_vprintf(Arena *arena, const char *format, va_list args) PRINTF_LIKE(2, 0);

/* A growing array. A zeroed one is empty. */
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

#define LIST_PUSH(arena, list, ...)                                                                \
    ((list)->items = arena_reserve(arena, (list)->items, &(list)->capacity, (list)->count + 1,     \
                                   sizeof *(list)->items),                                         \
     (list)->items[(list)->count] = (__VA_ARGS__), (void)(list)->count++)

/* Makes sure that `items` has room for `needed` items, doubling as it grows. */
static inline void *arena_reserve(Arena *arena, void *items, size_t *capacity, size_t needed,
                                  size_t size)
{
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed > 2 * *capacity ? needed + 3 : 2 * *capacity;
    return arena_resize(arena, items, *capacity, size);
}

typedef LIST(const char *) Strings;
typedef LIST(double) Numbers;
typedef LIST(size_t) Indices;
