/* Work on a second thread. No result may depend on whether there is one: there is none on a single
 * core, with AXISCERT_THREADS=1, or if the system refuses it. An arena serves one thread at a time.
 */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void (*work)(void *context);
    void *context;
    pthread_t thread;
    bool is_running;
} Task;

/* False, with nothing done, if there is no second thread. The task must stay where it is. */
bool task_try(Task *task, void (*work)(void *context), void *context);

/* May be called again, and on a zeroed task. */
void task_wait(Task *task);

/* Calls `work` for each index below `count`, in no fixed order, and returns when all are done. */
void task_share(size_t count, void (*work)(void *context, size_t index), void *context);
