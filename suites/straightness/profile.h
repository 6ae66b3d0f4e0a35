/* A line's heights, and its straightness. Points have the position as x and the height as z. */
#pragma once

#include "engine/maths/extremes.h"
#include "engine/maths/zone.h"

typedef enum { BY_MINIMUM_ZONE, BY_LEAST_SQUARES, BY_END_POINTS } Reference;

#define REFERENCE_NAMES "minimum-zone|least-squares|end-points"

typedef struct {
    Points points;  /* three or more, at rising positions */
    bool is_summed; /* from slopes */
    Noise noise;    /* of one height, or of one slope */
} Profile;

/* The zone that is parallel to the reference line. */
MinimumZone profile_zone(Points points, Reference reference);

/* The weight of each height in the slope of the least-squares line. */
NEVER_NULL double *profile_slope_weights(Arena *arena, Points points);

Estimate profile_straightness(Arena *arena, const Profile *profile, Reference reference);

typedef struct {
    Estimate straightness; /* NaN if no window holds three positions */
    double from;           /* where the worst window starts */
    double reach;          /* the last position in any */
    size_t windows, too_sparse;
} Local;

Local profile_local(Arena *arena, const Profile *profile, Reference reference, double window);
