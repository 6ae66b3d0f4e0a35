/* The height map of a surface. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/flatness/result.h"

typedef struct {
    Points means; /* of the map's cells that hold points: a few thousand at most */
    Vec3 highest, lowest;
} Relief;

Relief height_map_draw(Evaluation *run, const Surface *surface);
