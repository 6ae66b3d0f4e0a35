/* The readings of one line, by position and by run. */
#pragma once

#include "suites/straightness/profile.h"

typedef struct {
    double position;
    double value; /* NaN if it is missing */
    size_t row;
    size_t run, station; /* each counts from 0 */
} Reading;

typedef struct {
    double position;
    Tally values;
} Station;

typedef struct {
    LIST(Reading) readings;
    LIST(Station) stations;
    Numbers written; /* the values as the file has them */
    size_t runs;
    bool are_slopes;
    bool were_zeroed_anew; /* and so were shifted to agree, as their means alone would not do */
} Runs;

/* Takes the readings. Gives them their stations and, unless `are_numbered`, their runs by the order
 * in which they visit a position. */
void runs_arrange(Arena *arena, Runs *runs, bool are_numbered);

/* The heights that the values of these stations give.  */
Points runs_heights(Arena *arena, const Runs *runs, Points values);
Points runs_means(Arena *arena, const Runs *runs);

/* Each run's own zero, by least squares. The stations then hold the values less those zeros. */
NEVER_NULL double *runs_fit_zeros(Arena *arena, Runs *runs);

/* Whether the reading has a value, and its station another. */
bool runs_repeat(const Runs *runs, const Reading *reading);
