#include "engine/base/arena.h"

#include "engine/base/pages.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each allocation is its own malloc block, so that it can grow in place and so that the address
 * sanitizer sees an overrun. */
typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
} Block;

typedef struct Deferred {
    void (*release)(void *);
    void *resource;
    struct Deferred *next;
} Deferred;

struct Arena {
    Block ring;
    Deferred *deferred;
};

static void *must_have(void *memory)
{
    if (!memory) {
        fputs("axiscert: out of memory; use a smaller input or allow more memory\n", stderr);
        _Exit(2);
    }
    return memory;
}

static size_t block_size(size_t count, size_t size)
{
    if (size && count > (PTRDIFF_MAX - sizeof(Block)) / size) {
        must_have(NULL);
    }
    return sizeof(Block) + count * size;
}

static void *adopt(Arena *arena, Block *block, size_t bytes)
{
    pages_advise(block, bytes);
    block->previous = &arena->ring;
    block->next = arena->ring.next;
    block->next->previous = block;
    arena->ring.next = block;
    return block + 1;
}

Arena *arena_create(void)
{
    Arena *arena = must_have(calloc(1, sizeof *arena));
    arena->ring.next = arena->ring.previous = &arena->ring;
    return arena;
}

void arena_destroy(Arena *arena)
{
    if (!arena) {
        return;
    }
    for (const Deferred *deferred = arena->deferred; deferred; deferred = deferred->next) {
        deferred->release(deferred->resource);
    }
    for (Block *block = arena->ring.next; block != &arena->ring;) {
        Block *next = block->next;
        free(block);
        block = next;
    }
    free(arena);
}

static void destroy_branch(void *branch)
{
    arena_destroy(branch);
}

Arena *arena_branch(Arena *parent)
{
    Arena *branch = arena_create();
    arena_defer(parent, destroy_branch, branch);
    return branch;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    size_t bytes = block_size(count, size);
    return adopt(arena, must_have(calloc(1, bytes)), bytes);
}

void *arena_resize(Arena *arena, void *memory, size_t count, size_t size)
{
    Block *block = memory ? (Block *)memory - 1 : NULL;
    if (block) {
        block->previous->next = block->next;
        block->next->previous = block->previous;
    }
    size_t bytes = block_size(count, size);
    return adopt(arena, must_have(realloc(block, bytes)), bytes);
}

void arena_defer(Arena *arena, void (*release)(void *), void *resource)
{
    Deferred *deferred = NEW(arena, Deferred);
    *deferred = (Deferred){release, resource, arena->deferred};
    arena->deferred = deferred;
}

char *arena_copy(Arena *arena, const void *bytes, size_t size)
{
    char *copy = arena_alloc(arena, size + 1, 1);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_string(Arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text));
}

char *arena_vprintf(Arena *arena, const char *format, va_list args)
{
    va_list again;
    va_copy(again, args);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = arena_alloc(arena, size, 1);
    vsnprintf(text, size, format, args);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    char *text = arena_vprintf(arena, format, args);
    va_end(args);
    return text;
}
