/* How far a path is from its least-squares circle. */
#pragma once

#include "engine/maths/extremes.h"
#include "engine/maths/plane.h"
#include "suites/circular/path.h"

typedef struct {
    Flat centre;
    Estimate growth; /* of the radius */
    Estimate range;
    Estimate most, least; /* from the nominal radius, about that centre; of both directions only */
} Roundness;

/* Of one direction or both. `noise` is that of a sample. */
Roundness roundness_of(Arena *arena, const Path *path, Way way, Noise noise);

/* From the least-squares circle. */
static inline double roundness_at(const Roundness *round, const Sample *sample)
{
    return sample->deviation - round->growth.value - round->centre.x * sample->cosine -
           round->centre.y * sample->sine;
}
