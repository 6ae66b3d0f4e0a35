/* Finds the circles in a trace of two axes' positions, and leaves out the moves to and from them.
 */
#pragma once

#include "suites/circular/path.h"
#include "suites/circular/ring.h"

/* Errors have no place. */
bool trace_to_path(Arena *arena, Trace trace, double radius, Path *path, Flat *centre,
                   Error *error);
