/* What a suite's `simulate` works with. It draws true errors, moves a virtual machine forwards to
 * get the readings, and never calls the suite's own estimator. `axiscert init` writes the result
 * out as an example, and the regression suite compares it with what `evaluate` makes of it. */
#pragma once

#include "engine/base/source.h"
#include "engine/base/text.h"
#include "engine/maths/random.h"
#include "engine/maths/statistics.h"
#include "engine/record/record.h"
#include "engine/run/suite.h"

typedef struct {
    const char *metric;
    double value;
} Truth;

typedef struct {
    const char *name;
    Text *text;
} SimulatedFile;

/* The sizes of the true machine's errors, without and with the compensation. */
typedef struct {
    Tally before;
    Tally after;
} Replay;

struct Simulation {
    Arena *arena;
    Random random;
    double noise; /* the standard deviation of a reading; NaN asks for the suite's usual one */
    Fields keys;
    LIST(SimulatedFile) files;
    LIST(Truth) truths;

    /* Set by a method that compensates: runs the test's main output on the true `machine`. */
    bool (*replay)(const Simulation *simulation, const Source *output, Replay *replay,
                   Error *error);
    const void *machine;
};

Simulation simulation_run(Arena *arena, const SuiteDescriptor *suite, uint64_t seed, double noise);

/* Adds `key = value` to the test. Example limits belong here too. */
void simulation_set(Simulation *simulation, const char *key, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Starts the file that `key` names. A table starts with the mark of simulated data and `header`. */
NEVER_NULL Text *simulation_file(Simulation *simulation, const char *key, const char *name);
NEVER_NULL Text *simulation_table(Simulation *simulation, const char *key, const char *name,
                                  const char *header);

/* States what a metric should come out as, in internal units. */
void simulation_truth(Simulation *simulation, const char *metric, double value);

/* The error of one reading. */
double simulation_noise(Simulation *simulation, double usual);
