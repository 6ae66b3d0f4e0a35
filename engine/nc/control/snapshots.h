/* Lines of a MoveStream that outlast its reading on. */
#pragma once

#include "engine/nc/control/move_stream.h"

/* A line, and the control as that line leaves it. */
typedef struct {
    ExpandedKind kind;
    bool ended; /* as in an Interpreter */
    const Block *block;
    const Codes *codes;
    const Move *move;
    const MachineState *state; /* in a stored one, only the move knows the position */
} Snapshot;

/* This one lasts only until the stream reads on. */
Snapshot snapshot_of(const MoveStream *stream);

/* Room for a thousand or so. It may pass from thread to thread. */
typedef struct Snapshots Snapshots;

NEVER_NULL Snapshots *snapshots_create(Arena *arena);
void snapshots_clear(Snapshots *snapshots);

/* Stores the stream's current line. False if that was the last that there is room for. */
bool snapshots_add(Snapshots *snapshots, const MoveStream *stream);

/* NULL past the last. Quickest in rising order. */
const Snapshot *snapshots_at(const Snapshots *snapshots, size_t index);
