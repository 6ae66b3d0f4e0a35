/* Which model describes a warm-up, and when it settles by that model. */
#pragma once

#include "suites/thermal/growth.h"

typedef struct {
    Logs logs;     /* that share it */
    Growth single; /* of one term */
    Growth chosen;
    Estimate settling_time;
    bool hints_at_two; /* two terms fit better, but not decisively, and its U reaches to their time
                        */
} Warmup;

typedef LIST(Warmup) Warmups;

/* One for all the logs, or one for each if they differ by more than their noise. None if the
 * readings cannot give even a rough answer. */
Warmups warmups_fit(Arena *arena, Logs logs, double band);
