/* `@TEST.METRIC` inside a value. */
#pragma once

#include "engine/base/error.h"

/* Gives the metric as a user would write it ("1.5 um"), or NULL with an error. */
typedef const char *(*MetricLookup)(void *context, const char *test, const char *metric,
                                    Error *error);

/* `text` with every reference filled in, or NULL. A reference ends at a blank or a comma. */
const char *reference_fill(Arena *arena, const char *text, Place place, MetricLookup lookup,
                           void *context, Error *error);
