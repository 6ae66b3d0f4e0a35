/* Which parts of the circle one direction measured. */
#pragma once

#include "suites/circular/path.h"

enum { COVERAGE_BINS = 3600 };

/* A direction gives no answer with less of the circle. */
#define SHORTEST_ARC (150 * DEG)

typedef struct {
    bool is_met[COVERAGE_BINS];
    double step;  /* the usual one between readings */
    double reach; /* the arc that they span, over any gap of up to WIDEST_STEP */
    double arc;   /* the same without the holes in it */
} Coverage;

Coverage coverage_of(Arena *arena, const Path *path, Way way);

/* Whether the readings go on past the arc of `length` that starts at `from`, in the direction of
 * `sign`, but are too few or have a hole within it. */
bool coverage_skips(const Coverage *coverage, double from, double sign, double length);
