/* The nine zones, each as a small plane, and their heights above zone I after levelling. */
#pragma once

#include "engine/maths/covariance.h"
#include "engine/maths/plane.h"

enum { ZONE_I, ZONES = 9 };

typedef struct {
    const char *name;
    int column, row; /* -1, 0 or 1, along X and Y */
} ZoneLayout;

extern const ZoneLayout ZONE_LAYOUT[ZONES];

/* -1 for an unknown name. "II-1", "ii_1", "II1" and "Zone II-1" are the same. */
int zone_named(const char *name);

typedef struct {
    double height; /* at the footprint's centroid */
    Flat slope;
} Facet;

typedef enum { LEVEL_ZONE_I, LEVEL_ALL, LEVEL_NONE } Levelling;

#define LEVELLING_NAMES "zone-i|all|none"

typedef struct {
    Footprint footprints[ZONES];
    Levelling levelling;
    Facet facets[ZONES];
    Covariance covariances[ZONES]; /* of each facet; unknown for a single height */
} Piece;

/* The piece of nine single heights at the zones' centres. */
Piece piece_of_heights(const double heights[ZONES], double size, Levelling levelling);

/* The slope that levelling removes from these facets, if they were measured like the piece. */
Flat piece_level_slope(const Piece *piece, const Facet facets[ZONES]);
void piece_heights(const Piece *piece, const Facet facets[ZONES], double heights[ZONES]);

/* The expanded uncertainty of a weighted sum of the levelled heights. */
double piece_uncertainty(const Piece *piece, const double weights[ZONES]);

/* The largest step in the middle of a border between two zones. */
double piece_largest_step(const Piece *piece, double size);
