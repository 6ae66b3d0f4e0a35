/* Putting signals off for a moment. A thread that is started meanwhile never takes any. */
#pragma once

#include <signal.h>
#include <stddef.h>

static inline sigset_t signals_hold(void)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static inline void signals_restore(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}
