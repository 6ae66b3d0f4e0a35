/* The direction of each approach, as the order of the targets shows it. */
#pragma once

#include "engine/input/table/groups.h"

/* Sets `directions` to +1 or -1 in each of the rows, if those visit all their targets in rising
 * order and in falling order by turns, at least once each. */
bool passes_follow(const double *targets, const Indices *rows, double *directions);
