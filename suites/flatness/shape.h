/* The shape of a surface in words. */
#pragma once

#include "suites/flatness/height_map.h"

/* What it mostly is, and what usually causes that, in a sentence or two. */
const char *shape_describe(Arena *arena, const Relief *relief, bool has_compass);
