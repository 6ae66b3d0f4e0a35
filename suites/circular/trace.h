/* Finds the circles in a trace of two axes' positions, and leaves out the moves to and from them.
 */
#pragma once

#include "suites/circular/path.h"
#include "suites/circular/ring.h"

/* What else the trace shows. */
typedef struct {
    Flat centre;

    double range, range_with_overshoots;
} TraceRest;

/* Errors have no place. */
bool trace_to_path(Arena *arena, Trace trace, double radius, Path *path, TraceRest *rest,
                   Error *error);
