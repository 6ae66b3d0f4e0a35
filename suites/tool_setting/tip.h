/* From a fitted floor to the groove's lowest point, with its uncertainty. */
#pragma once

#include "suites/tool_setting/floor.h"
#include "suites/tool_setting/lands.h"

typedef struct {
    Estimate centre, depth;
} Tip;

/* A ball of radius `stylus` does not reach the tip of a V. That lies where the flanks meet, once
 * each is moved back by the radius. */
Tip tip_of(Arena *arena, const Lands *lands, const Floor *floor, double stylus);

/* How far below the lands such a ball has rolled over the groove's edges and met its walls. */
double shoulder_depth(const Floor *floor, double stylus);
