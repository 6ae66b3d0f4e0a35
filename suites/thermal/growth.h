/* The model L(t) = L0 + sum of A (1 - exp(-t / tau)), of one term or two, and its fit to logs that
 * share the terms and have an L0 each. */
#pragma once

#include "suites/thermal/log.h"

enum { SLOW, FAST, MOST_TERMS };

typedef struct {
    size_t terms;
    size_t logs;
    double log_shortest, log_longest; /* the bounds of two terms' time constants */
    bool converged; /* otherwise the fit is the best of a search, without uncertainty */
    Fit fit;
    Indices restarts; /* where each log begins among the fit's readings */
} Growth;

/* False if the readings cannot give even a rough answer. */
bool growth_fit_one(Arena *arena, Logs logs, Growth *growth);
bool growth_fit_two(Arena *arena, Logs logs, Growth *growth);

Estimate growth_amplitude(const Growth *growth, size_t term);
Estimate growth_time_constant(Arena *arena, const Growth *growth, size_t term);

/* The growth that is still to come at `time`. */
Estimate growth_remaining(Arena *arena, const Growth *growth, double time);

/* The model's growth since time 0, and a log's L0. */
double growth_at(const Growth *growth, double time);
double growth_offset(const Growth *growth, size_t log);

Residuals growth_residuals(const Growth *growth);
