/* From a scanned surface to the nine zones, with a copy of only two zones at a time. */
#pragma once

#include "engine/base/error.h"
#include "suites/cubic/places.h"

enum { MAP_CELLS = 36 };

/* What was left out of a zone, beyond isolated specks of dust. */
typedef enum { FLAW_NONE, FLAW_SPOTS, FLAW_PIT, FLAW_RIDGE } Flaw;

typedef struct {
    Piece piece;
    double flatness[ZONES];
    Flaw flaws[ZONES];
    size_t spikes;
    size_t outside;
    double map[MAP_CELLS * MAP_CELLS]; /* levelled heights over the whole piece; NaN where none */
} Surface;

/* Errors have no place. */
bool surface_evaluate(Arena *arena, const Scan *scan, Surface *surface, Error *error);
