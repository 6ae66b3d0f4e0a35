/* The stretches in which a trace follows its ring one way. */
#pragma once

#include "suites/circular/path.h"
#include "suites/circular/ring.h"

/* The motion has turned back once it is so far behind its farthest. */
#define TURNED_BACK (0.5 * DEG)
/* A pass that lacks no more than this has come full circle. */
#define NEARLY_WHOLE (10 * DEG)
/* Over this angle, a path shows whether it is going along the circle. */
#define STRETCH (2 * DEG)

/* The trace about the ring's centre. */
typedef struct {
    Ring ring;
    size_t count;
    double *turned; /* the angle, running on past a turn */
    double *off;    /* the departure */
} Polar;

typedef struct {
    size_t first, last;
    double sign; /* of its direction, or 0 until that shows */
} Pass;

typedef LIST(Pass) Passes;

static inline bool is_on(const Polar *polar, size_t i)
{
    return i < polar->count && fabs(polar->off[i]) < polar->ring.reach;
}

static inline double ahead(const Polar *polar, const Pass *pass, size_t from, size_t to)
{
    return pass->sign * (polar->turned[to] - polar->turned[from]);
}

Polar polar_of(Arena *arena, Trace trace, const Ring *ring);
Passes passes_of(Arena *arena, const Polar *polar);
