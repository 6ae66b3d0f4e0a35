/* The rows of a file, gathered into lines. */
#pragma once

#include "engine/input/table/table.h"
#include "suites/straightness/runs.h"

extern const ColumnSpec LINE_COLUMNS[];

typedef struct {
    const char *name;
    Place place;
    Profile profile;
    Estimate slope; /* of the least-squares line */
    Runs runs;
    bool has_repeats;    /* at most of its positions */
    double disagreement; /* between the shapes of its runs, if that is gross; else 0 */
    const char *doubt;   /* why it cannot pass, or NULL */
} Line;

typedef struct {
    LIST(Line) all;
    size_t empty_rows;
    Place first_empty;
} Lines;

bool lines_gather(Arena *arena, const Table *table, Lines *lines, Error *error);
