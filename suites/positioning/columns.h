/* The table of a positioning test. */
#pragma once

#include "engine/input/table/table.h"

#include <math.h>

enum { TARGET, DIRECTION, RUN, DEVIATION, ACTUAL, AXIS_NAME };

extern const ColumnSpec POSITIONING_COLUMNS[];

/* On a rotary axis, 359.999 degrees too far is 0.001 too short. */
static inline double deviation_wrapped(double difference, bool rotary)
{
    return rotary ? remainder(difference, 2 * PI) : difference;
}
