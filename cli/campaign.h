/* One campaign, from its file to its reports. */
#pragma once

#include "cli/commands.h"
#include "cli/outputs.h"

typedef struct {
    const char *folder;
    bool formats[FORMAT_COUNT];
    Strings only;
    Strings overrides;
    bool quiet;
    bool colour;
    double now;
} RunRequest;

/* Prints its own results and complaints. */
Status campaign_run(const char *path, const RunRequest *request);
