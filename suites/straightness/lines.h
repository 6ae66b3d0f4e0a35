/* The rows of a file, gathered into lines. */
#pragma once

#include "engine/input/table/table.h"
#include "suites/straightness/profile.h"

extern const ColumnSpec LINE_COLUMNS[];

typedef struct {
    const char *name;
    Place place;
    Profile profile;
    Estimate slope;  /* of the least-squares line */
    Points readings; /* each by itself */
    size_t fewest_runs, most_runs;
    const char *doubt; /* why it cannot pass, or NULL */
} Line;

typedef struct {
    LIST(Line) all;
    size_t empty_rows;
    Place first_empty;
} Lines;

bool lines_gather(Arena *arena, const Table *table, Lines *lines, Error *error);
