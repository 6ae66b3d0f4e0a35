/* Tries a file as each table of each suite, to learn which it could be and what it would need. */
#pragma once

#include "engine/input/read.h"
#include "engine/run/suite.h"

/* Later outranks earlier. */
typedef enum {
    FITS_NOT,
    FITS_WITH_COLUMNS,      /* the campaign must say which column is which */
    FITS_AS_ONE_OF_SEVERAL, /* the file's name must give a column */
    FITS_BUT_REFUSED,       /* it has the columns, and something else is wrong */
    FITS,
} Fitness;

/* A required column that was not found, and the headings that could be it. */
typedef struct {
    const ColumnSpec *spec;
    Strings candidates;
    bool lack_units;
} Lack;

typedef struct {
    const SuiteDescriptor *suite;
    const KeySpec *key;
    Fitness fitness;
    size_t found; /* columns */
    LIST(Lack) lacks;
    LIST(const ColumnSpec *) unitless;
    Strings choices; /* keys that the user must settle, each with its possible values */
    bool is_read;
    Table table; /* with a guess for each of those */
    Glance glance;
    Error error;
} Trial;

typedef LIST(Trial *) Trials;

/* The best first. `given` may name an encoding and a sheet. With `insist`, a file fits with columns
 * to be named even if it has none of them. */
Trials fitting_try(Arena *arena, const Source *source, const SuiteDescriptor *const *suites,
                   TableOptions given, bool insist);
