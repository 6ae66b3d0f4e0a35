/* The flat land on both sides of a groove, on which its trace is levelled. */
#pragma once

#include "engine/maths/correlated.h"

enum { FEWEST_ON_LAND = 5 };

typedef struct {
    Fit line; /* its height at `middle`, and its slope */
    double middle;
    Indices used; /* the points of the trace that it was fitted to */
    size_t rejected;
    Points levelled; /* the whole trace, with y above that line, and each point's number as its z */
} Lands;

/* Takes a trace at rising x. False if it has too few points up to `left` or from `right` on. */
bool lands_level(Arena *arena, Points trace, double left, double right, Lands *lands);

/* How far apart the two lands are at `x`, if each is fitted alone and extended to there. */
double lands_apart(Arena *arena, const Lands *lands, double left, double right, double x);

/* A value for each point of the trace: what the line leaves of it, or NaN if it was not used. */
NEVER_NULL double *lands_residuals(Arena *arena, const Lands *lands);

/* How far a parabola through the lands lies from their line at `x`, which a bowed plate or a long
 * wave would add to the depth. */
Estimate lands_bow(Arena *arena, const Lands *lands, double x);
