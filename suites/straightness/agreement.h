/* What the runs of a line say of each other: its noise, and whether they measured the same thing.
 */
#pragma once

#include "suites/straightness/runs.h"

typedef struct {
    Noise noise;         /* of a station's mean */
    double slope;        /* the uncertainty of the line's */
    double disagreement; /* between the shapes of the runs, if noise does not explain it; else 0 */
    bool has_repeats;    /* the noise comes from them */
} Agreement;

/* `unit` is the size of the one that the readings were written in. */
Agreement runs_agreement(Arena *arena, const Runs *runs, double unit);
