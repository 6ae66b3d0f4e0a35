/* From the table of measurements to one error per feature. */
#pragma once

#include "engine/input/table/table.h"
#include "engine/maths/statistics.h"

extern const ColumnSpec FEATURE_COLUMNS[];

typedef struct {
    const char *name;
    const char *group;
    Dimension dimension;
    Place place;
    Estimate error;  /* NaN if no row has a reading */
    Estimate before; /* likewise */
    size_t missing;  /* rows without a reading */
} Feature;

typedef LIST(Feature) Features;

/* Averages repeated rows, which must agree on group, dimension and nominal size. */
bool features_gather(Arena *arena, const Table *table, Features *features, Error *error);

/* 1 - after / before in size, or NaN where there was no error before. */
Estimate improvement_of(Estimate after, Estimate before);
