/* A line on the terminal that says what is being worked on, once that has taken a second. */
#pragma once

#include "engine/base/arena.h"

typedef struct Progress Progress;

/* NULL, which the other functions accept, unless `wanted` and standard error is a terminal. */
Progress *progress_start(Arena *arena, bool wanted);

/* NULL takes the line away, as must be done before anything else is printed. */
void progress_show(Progress *progress, const char *activity);
