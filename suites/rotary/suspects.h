/* The uncertainty of the located axes. A machine has errors that the model lacks, and they do not
 * average out as noise does. So the usual ones are fitted too, one kind at a time and all together.
 * If one clearly explains what was left, the uncertainty reaches to where it would put the axes. */
#pragma once

#include "suites/rotary/locate.h"

typedef struct {
    double uncertainties[MOST_AXES * ERRORS_PER_AXIS];
    const char *cause;  /* "a steady drift", or NULL if none stands out */
    const char *remedy; /* a sentence */
    double rms;         /* of the distances that it leaves */
} Suspicion;

Suspicion suspects_weigh(Arena *arena, const RotaryTable *table, const Postures *postures,
                         Fit *fit);
