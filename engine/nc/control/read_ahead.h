/* A MoveStream that is read on a second thread while the caller works on its earlier lines. That
 * ends at the first macro, as a macro may open files, and a message about it names its calls. */
#pragma once

#include "engine/nc/control/snapshots.h"

typedef struct ReadAhead ReadAhead;

ReadAhead *read_ahead_open(Arena *arena, const Source *source, const NcSetup *setup, Error *error);

/* The snapshot lasts until the next call. */
LineStatus read_ahead_next(ReadAhead *ahead, const Snapshot **snapshot, Error *error);

/* Ends the second thread. No line may be asked for afterwards, unless the macros have begun. */
MoveStream *read_ahead_stop(ReadAhead *ahead);
