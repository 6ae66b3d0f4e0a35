/* The path of a circular test, however it was measured. The plane's axes are u and v, and the angle
 * runs from +u towards +v, which is counter-clockwise. */
#pragma once

#include "engine/base/units.h"
#include "engine/maths/fit.h"

typedef enum { CCW, CW, BOTH_WAYS } Way;

typedef struct {
    double angle, cosine, sine;
    double deviation; /* from the nominal radius, outwards */
    Way way;
} Sample;

typedef struct {
    LIST(Sample) samples;
    Indices starts;    /* of each pass, which goes one way */
    const char *doubt; /* why its deviations cannot pass, or NULL */
} Path;

/* Readings that are farther apart leave the arc between them unmeasured. */
#define WIDEST_STEP (30.5 * DEG)

static inline double way_sign(Way way)
{
    return way == CCW ? 1 : -1;
}

const char *way_name(Way way);

void path_add(Arena *arena, Path *path, double angle, double deviation, Way way);
void path_start_pass(Arena *arena, Path *path);

size_t path_count(const Path *path, Way way);

/* A least-squares fit of the deviations. Of a long path, it takes the means of short blocks of
 * samples and of their terms, which gives the same answer in a fraction of the memory. */
typedef struct {
    size_t size;
    /* Fills in the terms of a sample. False if the sample is to be left out. */
    bool (*terms_of)(const Sample *sample, double *terms);
    Way way;
} Basis;

typedef struct {
    Numbers design, observed;
    Numbers angles; /* at which each starts */
    Indices restarts;
} Blocks;

Blocks path_blocks(Arena *arena, const Path *path, const Basis *basis);
