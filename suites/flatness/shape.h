/* The height map of a surface, and its shape in words. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/flatness/result.h"

/* Returns what the shape mostly is, and what usually causes that, in a sentence or two. */
const char *shape_show(Evaluation *run, const Surface *surface);
