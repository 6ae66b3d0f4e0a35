/* The four body diagonals, each walked out and back one axis at a time. */
#pragma once

#include "engine/input/table/table.h"
#include "engine/machine/position.h"

extern const ColumnSpec DIAGONAL_COLUMNS[];

typedef struct {
    Vec3 position;
    Sides sides;
    double reading;
} Stop;

/* A point on the diagonal itself, with its reading on the way out and on the way back. */
typedef struct {
    double distance;
    double out, back;
} Station;

typedef struct {
    const char *name;
    Place place;
    Vec3 direction; /* outward, of unit length */
    LIST(Stop) stops;
    size_t turn; /* the stop at the far end */
    LIST(Station) stations;
} Walk;

typedef LIST(Walk) Walks;

/* Positions nearer than this, in mm, are the same. */
#define SAME_POSITION 1e-4

/* Refuses anything but four whole walks along the four diagonals of one box. */
bool walks_gather(Arena *arena, const Table *table, Walks *walks, Error *error);
