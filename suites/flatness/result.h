/* What either kind of reading comes to. */
#pragma once

#include "engine/maths/zone.h"

typedef struct {
    Points points;
    MinimumZone zone;
    Estimate flatness, least_squares; /* square to their planes */
    const char *doubt;                /* why they cannot pass, or NULL */
    bool has_compass;                 /* its sides are known as north and so on */
} Surface;

/* The zone that is parallel to the least-squares plane. */
MinimumZone least_squares_zone(Points points);

/* With no uncertainties yet. */
Surface surface_of(Points points);

HeightPlane plane_through(Points points);
