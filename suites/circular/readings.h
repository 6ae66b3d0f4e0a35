/* The file of a circular test, as a path. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/circular/coverage.h"

extern const ColumnSpec BALLBAR_COLUMNS[];
extern const ColumnSpec TRACE_COLUMNS[];

/* Whether x and y go out and back about equally far, as a profile's do not. */
bool trace_goes_round(const Table *table);

/* Each direction that the path has covers SHORTEST_ARC or more. */
bool circular_read(Evaluation *run, Path *path, Coverage coverages[BOTH_WAYS], Error *error);

/* The number of u (0) or v (1) among x, y and z. */
int circular_axis(const Settings *settings, size_t which);
