/* A process that runs one campaign after another, and keeps its gnuplot between them. What it
 * prints is held back. If a campaign brings it down, the next one starts it again. */
#pragma once

#include "cli/campaign.h"

#include <sys/types.h>

enum { OUTPUT, COMPLAINTS, STREAMS };

/* A zeroed one has no process. */
typedef struct {
    pid_t process;
    int line; /* readable once the campaign has ended */
    int captures[STREAMS];
} Worker;

/* The plan and the request must be older than the worker's process, which has copies of them. */
bool worker_give(Worker *worker, const Plan *plan, const RunRequest *request, Error *error);

/* Waits for the campaign, and adds what it printed. False if it was ended by a signal. */
bool worker_collect(Worker *worker, Status *status, Text *printed[STREAMS], Error *error);

/* Also for one that has no process. Returns the wait status. */
int worker_dismiss(Worker *worker);
