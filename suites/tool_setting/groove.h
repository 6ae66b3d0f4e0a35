/* The depth and the centre of a groove, from a tilted and noisy trace across it. */
#pragma once

#include "engine/base/error.h"
#include "engine/maths/shapes.h"

typedef struct {
    Estimate depth;
    Estimate centre;
    Points levelled; /* x along the trace, y above the lands */
    Points floor;    /* the fitted shape, likewise */
    size_t rejected;
    bool may_be_sharp; /* it is a V, and no round or flat tip is proved */
} Groove;

/* Takes x along the trace and y as its height, in any order: the path of a ball of radius `stylus`,
 * which may be 0. Errors have no place, and go on from "the trace ". */
bool groove_find(Arena *arena, Points trace, double stylus, Groove *groove, Error *error);
