/* A whole campaign, validated. No measurement file has been opened yet. */
#pragma once

#include "engine/campaign/test_plan.h"

typedef struct {
    const char *name;
    Settings settings;
} InstrumentPlan;

typedef struct {
    const char *name;   /* NAME of NAME.ini */
    const char *folder; /* of the campaign file */
    Sources files;      /* the campaign and its includes, as they were read */
    Strings overrides;
    Settings campaign;
    Settings machine;
    Settings report;
    const Section *environment; /* or NULL */
    LIST(InstrumentPlan) instruments;
    TestPlans tests;
} Plan;

/* False if `faults` has gained any. `overrides` are the arguments of `--set`. */
bool plan_load(Arena *arena, const Source *source, Strings overrides, Schemas suites, Plan *plan,
               Faults *faults);

typedef LIST(const Setting *) FileSettings;

/* Every key that names a file by its path. */
FileSettings plan_file_settings(Arena *arena, const Plan *plan);

/* The paths of those files and of the campaign's own. */
Strings plan_input_paths(Arena *arena, const Plan *plan);
