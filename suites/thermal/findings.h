/* What each warm-up's readings and model show together, and how far its settling time holds. */
#pragma once

#include "suites/thermal/settling.h"

typedef enum { DOUBT_NONE, DOUBT_MISFIT, DOUBT_TOO_SHORT, DOUBT_STRAYS } Doubt;

typedef struct {
    const Warmup *warmup;
    Observation observed; /* the worst of its logs */
    double duration;
    double unread_growth; /* by the model, before a first reading that came late */
    const char *misfit;   /* why the chosen model does not fit, or NULL */
    Estimate settling_time;
    double stray; /* how far the readings still get from the final value after that time and its U,
                     or 0 */
    Doubt doubt;  /* about that time */
    double at_least; /* what it is known to exceed */
} Finding;

typedef struct {
    double band, hold;
    LIST(Finding) all;
    const Finding *slowest;
    const Finding *doubted; /* the slowest of those in doubt, or NULL */
    Observation worst;
} Findings;

/* There must be a warm-up. */
Findings findings_of(Arena *arena, Warmups warmups, double band, double hold);

/* Why the model does not fit, to follow a colon, or NULL. */
const char *misfit_of(Arena *arena, const Growth *growth, double duration, double band);
