#include "engine/nc/control/read_ahead.h"

#include "engine/base/task.h"

#include <semaphore.h>
#include <stdatomic.h>

enum { LINES_WORTH_A_THREAD = 2000, PAIR_OF_CACHE_LINES = 128 };

typedef struct {
    Snapshots *lines;
    LineStatus status; /* of the last reading */
    bool is_last;
} Batch;

/* One batch is filled while the other is used. */
struct ReadAhead {
    Arena *arena; /* the second thread's, while it runs */
    MoveStream *stream;
    Task task;
    Batch batches[2];
    sem_t emptied, filled;
    atomic_bool is_stopped;
    Error error; /* of the last batch */

    /* The rest is the caller's thread's alone. */
    Snapshot direct;
    size_t lines_read_directly;
    bool has_macros;
    const Batch *batch; /* in use; NULL while lines are read directly */
    size_t used;
    char apart[PAIR_OF_CACHE_LINES]; /* from whatever the other thread writes next to this */
};

static void fill(Batch *batch, MoveStream *stream, Error *error)
{
    LineStatus status;
    snapshots_clear(batch->lines);
    while ((status = nc_next(stream, error)) == LINE_READ && snapshots_add(batch->lines, stream) &&
           stream->kind != EXPANSION_BEGINS) {
    }
    batch->status = status;
    batch->is_last = status != LINE_READ || stream->kind == EXPANSION_BEGINS;
}

static void wait_on(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0) {
    }
}

static void read_batches(void *context)
{
    ReadAhead *ahead = context;
    for (size_t turn = 0;; turn++) {
        Batch *batch = &ahead->batches[turn % 2];
        wait_on(&ahead->emptied);
        if (ahead->is_stopped) {
            return;
        }
        fill(batch, ahead->stream, &ahead->error);
        bool is_last = batch->is_last;
        sem_post(&ahead->filled);
        if (is_last) {
            return;
        }
    }
}

MoveStream *read_ahead_stop(ReadAhead *ahead)
{
    ahead->is_stopped = true;
    sem_post(&ahead->emptied);
    task_wait(&ahead->task);
    return ahead->stream;
}

static void release(void *context)
{
    ReadAhead *ahead = context;
    read_ahead_stop(ahead);

    sem_destroy(&ahead->emptied);
    sem_destroy(&ahead->filled);
}

ReadAhead *read_ahead_open(Arena *arena, const Source *source, const NcSetup *setup, Error *error)
{
    ReadAhead *ahead = NEW(arena, ReadAhead);
    ahead->arena = arena_branch(arena);
    ahead->stream = nc_open(ahead->arena, source, setup, error);
    sem_init(&ahead->emptied, 0, 2);
    sem_init(&ahead->filled, 0, 0);
    arena_defer(arena, release, ahead);
    return ahead->stream ? ahead : NULL;
}

static void start_thread(ReadAhead *ahead)
{
    ahead->batches[0].lines = snapshots_create(ahead->arena);
    ahead->batches[1].lines = snapshots_create(ahead->arena);
    if (task_try(&ahead->task, read_batches, ahead)) {
        wait_on(&ahead->filled);
        ahead->batch = ahead->batches;
    }
}

static void turn_batch(ReadAhead *ahead)
{
    sem_post(&ahead->emptied);
    wait_on(&ahead->filled);
    ahead->batch = &ahead->batches[ahead->batch == ahead->batches];
    ahead->used = 0;
}

static LineStatus next_of_batch(ReadAhead *ahead, const Snapshot **snapshot, Error *error)
{
    while (!(*snapshot = snapshots_at(ahead->batch->lines, ahead->used++))) {
        if (ahead->batch->is_last) {
            *error = ahead->error;
            return ahead->batch->status == LINE_END ? LINE_END : LINE_ERROR;
        }
        turn_batch(ahead);
    }
    return LINE_READ;
}

static LineStatus next_directly(ReadAhead *ahead, const Snapshot **snapshot, Error *error)
{
    LineStatus status = nc_next(ahead->stream, error);
    ahead->direct = snapshot_of(ahead->stream);
    *snapshot = &ahead->direct;
    return status;
}

LineStatus read_ahead_next(ReadAhead *ahead, const Snapshot **snapshot, Error *error)
{
    if (!ahead->has_macros && !ahead->batch &&
        ahead->lines_read_directly++ == LINES_WORTH_A_THREAD) {
        start_thread(ahead);
    }
    LineStatus status = ahead->batch ? next_of_batch(ahead, snapshot, error)
                                     : next_directly(ahead, snapshot, error);
    if (status == LINE_READ && (*snapshot)->kind == EXPANSION_BEGINS) {
        ahead->has_macros = true;
        ahead->batch = NULL;
    }
    return status;
}
