/* The readings of a positioning test by target and direction, and the parameters that follow. */
#pragma once

#include "engine/controls/correction.h"
#include "engine/input/table/table.h"
#include "engine/maths/shapes.h"
#include "engine/maths/statistics.h"

typedef struct {
    double position;
    Tally readings[WAYS];
    Points runs[WAYS]; /* the same readings as y, in the order of their runs' numbers, or else of
                          the file */
    Place place;       /* of its first row */
} Target;

typedef struct {
    LIST(Target) all; /* at rising positions */
    Numbers unread;   /* the positions of targets that have rows but no reading */
    size_t empty_rows;
    Place first_empty;
    bool measured[WAYS];
    bool rotary;
    size_t fewest_runs, most_runs;
} Targets;

/* Takes the table of readings_read. Every target must have been approached in the same directions.
 */
bool targets_gather(Arena *arena, const Table *table, Targets *targets, Error *error);

/* Why no parameter of the whole axis can pass, or NULL. */
const char *targets_doubt(const Targets *targets);

/* The mean of the two directions' means, or of the one that was measured. */
double target_mean(const Target *target);

/* What needs a direction that was not measured is NaN. What needs a standard deviation is taken
 * over the targets that have one. */
typedef struct {
    double a, a_way[WAYS];
    double e, e_way[WAYS];
    double r, r_way[WAYS];
    double m, b;
    Estimate b_mean;
    double vdi_p, vdi_ps;
} Parameters;

Parameters targets_parameters(const Targets *targets);
