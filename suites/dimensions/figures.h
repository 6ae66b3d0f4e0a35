/* The errors of each group of features, beside their limits. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/dimensions/features.h"

void dimensions_draw(Evaluation *run, const Features *features);
