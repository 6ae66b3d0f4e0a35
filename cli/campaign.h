/* One campaign, from its file to its reports. */
#pragma once

#include "cli/commands.h"
#include "cli/outputs.h"
#include "engine/campaign/plan.h"

typedef struct {
    Destination destination;
    Strings only;
    Strings overrides;
    const char *history;    /* or NULL */
    const Record *baseline; /* or NULL */
    FileIds inputs;         /* of the whole command, besides this campaign's own */
    bool colour;
    double now;
} RunRequest;

bool campaign_load(Arena *arena, const char *path, Strings overrides, Plan *plan, Faults *faults);

/* Prints its own results and complaints. */
Status campaign_run(const Plan *plan, const RunRequest *request);
