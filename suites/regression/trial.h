/* One trial: simulate the readings, run the real suite on them, and compare with the truth. */
#pragma once

#include "engine/base/units.h"
#include "engine/maths/statistics.h"
#include "engine/run/suite.h"

#include <stdint.h>

typedef struct {
    const SuiteDescriptor *const *suites;
    const SuiteDescriptor *method;
    uint64_t seed;
    double noise;
    const char *imperfection; /* or NULL */
} TrialPlan;

/* A metric against its truth, in its own unit. */
typedef struct {
    const char *name;
    const Unit *unit;
    double miss;
    double uncertainty;
} Result;

typedef struct {
    Tally before; /* the errors of the original program; empty if the method writes none */
    Tally after;  /* those of the written program, or else of the lengths that were estimated */
    LIST(Result) results; /* that came with an uncertainty */
    bool doubted;         /* a metric was marked unreliable; the rest is then void */
} Trial;

/* Leaves no file behind. False, with the reason, if the trial could not be evaluated. */
bool trial_run(Arena *arena, const TrialPlan *plan, Trial *trial, Error *error);
