/* The warm-up model L(t) = L0 + A (1 - exp(-t / tau)), and what a log shows without any model. */
#pragma once

#include "engine/maths/fit.h"

/* One series of readings, at rising times from 0. */
typedef struct {
    const char *name;
    double *time;
    double *length;
    size_t count;
} Log;

typedef LIST(Log) Logs;

typedef struct {
    Estimate amplitude;
    Estimate time_constant;
    Estimate settling_time;
    double rms;
    double *offsets; /* L0 of each log */
    bool too_slow;   /* the time constant is over five times the longest log */
    bool converged;  /* otherwise the values are the best of a search, without uncertainty */
} Warmup;

typedef struct {
    double settled;        /* the first time from which all readings stay in the band, or NaN */
    double last_unsettled; /* the time of the reading before that, or NaN */
    bool never_drifts;     /* no reading leaves the band about the start, save by noise */
    double range;
    double range_first_hour;
    bool gap_in_first_hour; /* the log outlasts that hour, but misses much of it */
    Estimate final_rate;
} Observation;

double log_duration(const Log *log);
double logs_duration(Logs logs);

/* All logs share A and tau. False if the readings cannot give even a rough answer. */
bool warmup_fit(Arena *arena, Logs logs, double band, Warmup *warmup);
double warmup_length(const Warmup *warmup, size_t log, double time);

Observation log_observe(Arena *arena, const Log *log, double band, double hold);
