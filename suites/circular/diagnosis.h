/* The errors of a machine that a circular path shows. docs/suites/circular.md has the model. */
#pragma once

#include "engine/maths/extremes.h"
#include "suites/circular/coverage.h"

/* Each is a length: an angle or a scale times the radius, and a lag times the feed. Those of u come
 * before those of v. */
typedef enum {
    TERM_RADIUS,
    TERM_CENTRE_U,
    TERM_CENTRE_V,
    TERM_BACKLASH,
    TERM_STRAIGHTNESS = TERM_BACKLASH + 2,
    TERM_PLAY = TERM_STRAIGHTNESS + 2,
    TERM_SQUARENESS = TERM_PLAY + 2,
    TERM_SCALE,
    TERM_SERVO,
    FITTED_TERMS,
    TERM_SPIKE = FITTED_TERMS,
    TERMS = TERM_SPIKE + 2
} Term;

typedef struct {
    Estimate terms[TERMS]; /* NaN for one that this path cannot part from the others */
    double ranges[TERMS];  /* the radial range that each gives by itself */
    double joint_range;    /* and that of all those that have no value */
    bool misses_spikes[2]; /* one of its sectors has too few samples, or a hole */
    double *residuals;     /* of each sample */
    Tally unexplained;     /* of those that were fitted; empty if they are too few */
    Noise noise;           /* of a sample */
} Diagnosis;

Diagnosis diagnose(Arena *arena, const Path *path, const Coverage coverages[BOTH_WAYS],
                   double radius);
