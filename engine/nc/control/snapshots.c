#include "engine/nc/control/snapshots.h"

#include <string.h>

enum { MOST_COPIES = 1024, STORE_BYTES = 1 << 18 };
enum { CACHE_LINE = 64, USUAL_WORDS = 4, FETCHED_AHEAD = 4 };

/* A snapshot, and what it points to. */
typedef struct {
    Snapshot snapshot;
    Codes codes;
    Move move;
    Block block;
} Copy;

struct Snapshots {
    size_t count;
    Copy copies[MOST_COPIES];
    MachineState *state; /* the latest in the store */
    Arena *overflow;
    size_t stored;
    _Alignas(double) char store[STORE_BYTES]; /* for their texts and states */
};

Snapshot snapshot_of(const MoveStream *stream)
{
    return (Snapshot){stream->kind,  stream->interpreter.ended, &stream->block, &stream->codes,
                      &stream->move, &stream->interpreter.state};
}

static void release(void *snapshots)
{
    arena_destroy(((Snapshots *)snapshots)->overflow);
}

Snapshots *snapshots_create(Arena *arena)
{
    Snapshots *snapshots = NEW(arena, Snapshots);
    snapshots_clear(snapshots);
    arena_defer(arena, release, snapshots);
    return snapshots;
}

void snapshots_clear(Snapshots *snapshots)
{
    arena_destroy(snapshots->overflow);
    snapshots->overflow = arena_create();
    snapshots->count = snapshots->stored = 0;
    snapshots->state = NULL;
}

static void *keep(Snapshots *snapshots, const void *bytes, size_t size)
{
    size_t at = snapshots->stored;
    snapshots->stored += (size / sizeof(double) + 1) * sizeof(double);
    return snapshots->stored <= STORE_BYTES ? memcpy(snapshots->store + at, bytes, size)
                                            : arena_copy(snapshots->overflow, bytes, size);
}

static void copy_block(Snapshots *snapshots, Block *block, const Block *from)
{
    memcpy(block, from, offsetof(Block, words) + from->count * sizeof(Word));
    char *text = block->line.text = keep(snapshots, from->line.text, from->line.length + 1);
    block->comment = from->comment ? text + (from->comment - from->line.text) : NULL;
    block->after_semicolon =
        from->after_semicolon ? text + (from->after_semicolon - from->line.text) : NULL;
}

/* Most lines change nothing but the position, and so can share a state that has none. */
static const MachineState *keep_state(Snapshots *snapshots, MachineState state)
{
    const WorkOffset *offsets = state.setup.work_offsets.items;
    size_t bytes = state.setup.work_offsets.count * sizeof *offsets;
    state.position = (Position){0};
    state.known = state.unsure = 0;
    state.setup.work_offsets.items =
        snapshots->state ? snapshots->state->setup.work_offsets.items : NULL;
    /* Padding can only make like states differ, which costs room.
     * NOLINTNEXTLINE(bugprone-suspicious-memory-comparison,cert-exp42-c,cert-flp37-c) */
    if (!snapshots->state || memcmp(snapshots->state, &state, sizeof state) != 0 ||
        memcmp(state.setup.work_offsets.items, offsets, bytes) != 0) {
        state.setup.work_offsets.items = keep(snapshots, offsets, bytes);
        snapshots->state = keep(snapshots, &state, sizeof state);
    }
    return snapshots->state;
}

bool snapshots_add(Snapshots *snapshots, const MoveStream *stream)
{
    Copy *copy = &snapshots->copies[snapshots->count++];
    copy->snapshot = (Snapshot){stream->kind, stream->interpreter.ended,
                                &copy->block, &copy->codes,
                                &copy->move,  keep_state(snapshots, stream->interpreter.state)};
    copy->codes = stream->codes;
    copy->move = stream->move;
    copy_block(snapshots, &copy->block, &stream->block);
    return snapshots->count < MOST_COPIES && snapshots->stored < STORE_BYTES;
}

/* Waiting for a copy to come from the other core's cache would take longer than reading its line,
 * so a later one is sent for. */
const Snapshot *snapshots_at(const Snapshots *snapshots, size_t index)
{
    const char *later = (const char *)&snapshots->copies[(index + FETCHED_AHEAD) % MOST_COPIES];
    for (size_t at = 0; at < offsetof(Copy, block.words[USUAL_WORDS]); at += CACHE_LINE) {
        __builtin_prefetch(later + at);
    }
    return index < snapshots->count ? &snapshots->copies[index].snapshot : NULL;
}
