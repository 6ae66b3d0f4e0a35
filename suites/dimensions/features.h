/* From the table of measurements to the errors of each feature on each part. */
#pragma once

#include "engine/input/table/groups.h"
#include "engine/maths/statistics.h"
#include "suites/dimensions/status.h"

enum {
    FEATURE,
    NOMINAL,
    MEASURED,
    BEFORE,
    GROUP,
    UNIT,
    UPPER,
    LOWER,
    CHARACTERISTIC,
    PART,
    STATUS
};

extern const ColumnSpec FEATURE_COLUMNS[];

/* A feature on one part. Its repeats are averaged. */
typedef struct {
    size_t part; /* among the names of the parts */
    Tally errors, before;
    Said said;
} Piece;

/* Bounds of the error; NaN where open. */
typedef struct {
    double lower, upper;
} Limits;

typedef struct {
    const char *name;
    const char *group;
    Dimension dimension;
    double nominal;
    Place place;
    Indices rows;
    LIST(Piece) pieces;
    size_t missing; /* rows without a reading */

    /* Set once its limits are known. */
    Limits limits;
    bool has_own_limits; /* from the file */
    const Piece *worst;
    Estimate error;  /* of that piece; NaN if no row has a reading */
    Estimate before; /* likewise */
} Feature;

typedef struct {
    Feature *items;
    size_t count;
    Strings parts;          /* one without a name, if the file names none */
    size_t passed_checks;   /* rows with a verdict and no size, which were left out */
    const char *odd_status; /* the first that is neither pass nor fail, or NULL */
} Features;

/* The rows of a feature must agree on group, dimension and nominal size. */
bool features_gather(Arena *arena, Table *table, Features *features, Error *error);

/* The dimension of one cell's unit. */
Dimension dimension_in(const Table *table, size_t column, size_t row);

/* 1 - after / before in size, or NaN where there was no error before. */
Estimate improvement_of(Estimate after, Estimate before);
