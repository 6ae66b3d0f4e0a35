/* Where on the test piece each point of a scan lies. */
#pragma once

#include "suites/cubic/zones.h"

typedef struct {
    const double *x, *y, *z;
    size_t count;
    Flat centre;
    double size, margin;
    Levelling levelling;
} Scan;

/* A place is a zone, or one of these. */
enum { IN_MARGIN = ZONES, OUTSIDE, FAR_OUTSIDE };

unsigned char place_of(const Scan *scan, size_t point);
unsigned char *places_of_all(Arena *arena, const Scan *scan);
