/* A disturbance for virtual machines that is the same wherever it is met again: the texture of a
 * surface, or the temperature of a room over time. It is a sum of waves, and so unlike any model of
 * the noise that an estimator has. */
#pragma once

#include "engine/maths/random.h"

#include <stddef.h>

enum { MOST_WAVES = 24 };

/* A zeroed one is level. */
typedef struct {
    struct {
        double height, per_x, per_y, phase;
    } waves[MOST_WAVES];
    size_t count;
} Ripples;

/* `count` waves, with lengths between the two given and no scale preferred. They run along x, or
 * for a surface in any direction. */
Ripples ripples_along(Random *random, size_t count, double rms, double shortest, double longest);
Ripples ripples_over(Random *random, size_t count, double rms, double shortest, double longest);

double ripples_at(const Ripples *ripples, double x, double y);
