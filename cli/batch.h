/* Several campaigns, run by worker processes, so that one that fails cannot stop the others. */
#pragma once

#include "cli/campaign.h"

/* Runs up to `jobs` at once. What they print comes in the order given, and then a summary. */
Status batch_run(Arena *arena, Strings paths, RunRequest *request, size_t jobs);
