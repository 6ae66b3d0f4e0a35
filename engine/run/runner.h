/* Runs the tests of a plan in order and makes the record. */
#pragma once

#include "engine/campaign/plan.h"
#include "engine/record/record.h"
#include "engine/run/suite.h"

typedef struct {
    const SuiteDescriptor *const *suites;
    const char *folder;     /* for the tests' outputs; NULL keeps them in nameless files */
    FileIds inputs;         /* files that must not be overwritten */
    Sources memory_files;   /* read in place of the files with the same paths */
    Strings only;           /* if any, only these tests and those that they refer to are run */
    const Record *baseline; /* or NULL */
    double now;             /* seconds since 1970 */
    void (*starting)(void *context, const char *test); /* optional */
    void *context;
} RunOptions;

typedef struct {
    Record record;
    Strings messages;     /* of the tests in error, with paths as the user gave them */
    Sources main_outputs; /* one per test of the plan */
} Outcome;

/* A test in error is part of the outcome. False means that nothing was run. */
bool runner_run(Arena *arena, const Plan *plan, const RunOptions *options, Outcome *outcome,
                Error *error);

/* An input's path as the record gives it: relative to the campaign file, unless absolute. */
const char *runner_recorded_path(Arena *arena, const Plan *plan, const char *path);
