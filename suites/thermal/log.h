/* One warm-up's readings, and what they show without any model. */
#pragma once

#include "engine/maths/correlated.h"

/* At rising times, which count from the start of the warm-up. */
typedef struct {
    const char *name;
    double *time;
    double *length;
    size_t count;
} Log;

typedef LIST(Log) Logs;

typedef struct {
    double settled;        /* the first time from which all readings stay in the band, or NaN */
    double last_unsettled; /* the time of the reading before that, or NaN */
    bool seen_to_hold;     /* the log goes on for `hold` after it settles */
    bool never_drifts;     /* it stays in the band about its start, and is not on its way out */
    double range;
    double range_first_hour;
    bool gap_in_first_hour; /* the log outlasts that hour, but misses much of it */
    Estimate final_rate;
} Observation;

/* The time of the last reading. */
double log_duration(const Log *log);
double logs_duration(Logs logs);

/* `noise`, unless NULL, is what a model left of this log. It shows a wander that `hold` is too
 * short to show. */
Observation log_observe(Arena *arena, const Log *log, const Residuals *noise, double band,
                        double hold);
