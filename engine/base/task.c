#include "engine/base/task.h"

#include "engine/base/signals.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

static bool may_use_second_thread(void)
{
    const char *given = getenv("AXISCERT_THREADS");
    cpu_set_t cores;
    return given && *given
               ? strtol(given, NULL, 10) > 1
               : sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) > 1;
}

static void *perform(void *argument)
{
    const Task *task = argument;
    task->work(task->context);
    return NULL;
}

/* The thread takes no signals, so that holding them while a file gets its name is enough. */
bool task_try(Task *task, void (*work)(void *context), void *context)
{
    *task = (Task){.work = work, .context = context};
    sigset_t before = signals_hold();
    task->is_running =
        may_use_second_thread() && pthread_create(&task->thread, NULL, perform, task) == 0;
    signals_restore(&before);
    return task->is_running;
}

void task_wait(Task *task)
{
    if (task->is_running) {
        pthread_join(task->thread, NULL);
        task->is_running = false;
    }
}

typedef struct {
    size_t count;
    void (*work)(void *context, size_t index);
    void *context;
    atomic_size_t next;
} Shares;

static void take_shares(void *argument)
{
    Shares *shares = argument;
    for (size_t index; (index = shares->next++) < shares->count;) {
        shares->work(shares->context, index);
    }
}

void task_share(size_t count, void (*work)(void *context, size_t index), void *context)
{
    Shares shares = {count, work, context, 0};
    Task helper = {0};
    if (count > 1) {
        task_try(&helper, take_shares, &shares);
    }
    take_shares(&shares);
    task_wait(&helper);
}
