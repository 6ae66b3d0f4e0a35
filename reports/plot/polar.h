/* A polar figure, laid out flat. */
#pragma once

#include "engine/record/figure.h"

/* Its curves, rings and names at x and y, with the outer ring at 1. The values must be in degrees.
 */
NEVER_NULL Figure *polar_flatten(Arena *arena, const Figure *polar);
