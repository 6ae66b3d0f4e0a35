#include "cli/progress.h"

#include "engine/base/signals.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { TICK_NANOSECONDS = 250000000, TICKS_PER_SECOND = 4, LONGEST_ACTIVITY = 60 };

struct Progress {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t stopping;
    bool stopped, drawn;
    char activity[LONGEST_ACTIVITY];
};

/* Not through stdio, whose lock a forked process could inherit while it is held. */
static void draw(Progress *progress, int seconds)
{
    char line[2 * LONGEST_ACTIVITY];
    int length = *progress->activity
                     ? snprintf(line, sizeof line, "\r%s (%d s)\033[K", progress->activity, seconds)
                     : snprintf(line, sizeof line, "\r\033[K");
    progress->drawn = write(STDERR_FILENO, line, (size_t)length) == length && *progress->activity;
}

static void *tick(void *argument)
{
    Progress *progress = argument;
    pthread_mutex_lock(&progress->lock);
    for (int ticks = 0; !progress->stopped; ticks++) {
        if (ticks >= TICKS_PER_SECOND && *progress->activity) {
            draw(progress, ticks / TICKS_PER_SECOND);
        }
        struct timespec next;
        clock_gettime(CLOCK_REALTIME, &next);
        next.tv_sec += (next.tv_nsec + TICK_NANOSECONDS) / 1000000000;
        next.tv_nsec = (next.tv_nsec + TICK_NANOSECONDS) % 1000000000;
        pthread_cond_timedwait(&progress->stopping, &progress->lock, &next);
    }
    pthread_mutex_unlock(&progress->lock);
    return NULL;
}

static void stop(void *argument)
{
    Progress *progress = argument;
    progress_show(progress, NULL);
    pthread_mutex_lock(&progress->lock);
    progress->stopped = true;
    pthread_cond_signal(&progress->stopping);
    pthread_mutex_unlock(&progress->lock);
    pthread_join(progress->thread, NULL);
}

Progress *progress_start(Arena *arena, bool wanted)
{
    Progress *progress = NEW(arena, Progress);
    *progress = (Progress){.lock = PTHREAD_MUTEX_INITIALIZER, .stopping = PTHREAD_COND_INITIALIZER};
    if (!wanted || !isatty(STDERR_FILENO)) {
        return NULL;
    }
    /* The thread takes no signals, so that holding them while a file gets its name is enough. */
    sigset_t before = signals_hold();
    bool started = pthread_create(&progress->thread, NULL, tick, progress) == 0;
    signals_restore(&before);
    if (started) {
        arena_defer(arena, stop, progress);
    }
    return started ? progress : NULL;
}

void progress_show(Progress *progress, const char *activity)
{
    if (progress) {
        pthread_mutex_lock(&progress->lock);
        snprintf(progress->activity, sizeof progress->activity, "%s", activity ? activity : "");
        if (!activity && progress->drawn) {
            draw(progress, 0);
        }
        pthread_mutex_unlock(&progress->lock);
    }
}
