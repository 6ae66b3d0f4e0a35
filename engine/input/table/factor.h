/* A factor that a heading puts before or after its unit: "Error x0.001 mm", "in 1/1000 mm",
 * "(0.0001 in)". Other numbers in a heading, as in "Probe 2 mm" or "at 0.1 mm", are part of its
 * name.
 */
#pragma once

#include "engine/base/arena.h"

/* Returns the heading without its factor. `factor` is 1 if there is none, and NaN for one such as
 * x1000, which may have been applied already or be yet to apply. */
const char *factor_take(Arena *arena, const char *heading, double *factor);

bool is_power_of_ten(double value);
