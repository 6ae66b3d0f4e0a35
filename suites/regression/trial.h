/* One trial: simulate the readings, run the real suite on them, and compare with the truth. */
#pragma once

#include "engine/maths/statistics.h"
#include "engine/run/suite.h"

#include <stdint.h>

typedef struct {
    Tally before; /* the errors of the original program; empty if the method writes none */
    Tally after;  /* those of the written program, or else of the lengths that were estimated */
    size_t stated, covered; /* truths that came with an uncertainty, and those that lay within it */
} Trial;

/* Leaves no file behind. False, with the reason, if the trial could not be evaluated.
 */
bool trial_run(const SuiteDescriptor *const *suites, const SuiteDescriptor *method, uint64_t seed,
               double noise, Trial *trial, Error *error);
