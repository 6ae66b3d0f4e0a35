/* From a scanned surface to the nine zones, in a few passes and with no copy of the points. */
#pragma once

#include "engine/base/error.h"
#include "suites/cubic/zones.h"

enum { MAP_CELLS = 36 };

typedef struct {
    const double *x, *y, *z;
    size_t count;
    Flat centre;
    double size, margin;
    Levelling levelling;
} Scan;

typedef struct {
    Piece piece;
    double flatness[ZONES];
    bool spotty[ZONES]; /* more was left out than dust explains, so there may be a real flaw */
    bool pitted[ZONES]; /* a patch of what was left out lies in the material, as dust cannot */
    size_t spikes;
    size_t outside;
    double map[MAP_CELLS * MAP_CELLS]; /* levelled heights over the whole piece; NaN where none */
} Surface;

/* Errors have no place. */
bool surface_evaluate(Arena *arena, const Scan *scan, Surface *surface, Error *error);
