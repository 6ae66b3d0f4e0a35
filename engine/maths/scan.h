/* The lines in which a surface was scanned, and which of its points adjoin. */
#pragma once

#include "engine/maths/shapes.h"

#include <stdint.h>

typedef struct {
    Points points;    /* line after line; z is the height above some reference */
    Indices starts;   /* of each line, and then the number of points */
    uint32_t *across; /* for each point before the last line, the nearest on the next line */
    Vec3 low, high;   /* of x and y */
} ScanLines;

/* A line ends where the path turns sharply, or has come full circle. Points in no such order are
 * sorted into lines. There must be some. */
ScanLines scan_lines(Arena *arena, Points points);

static inline size_t scan_line_count(const ScanLines *scan)
{
    return scan->starts.count - 1;
}

/* Whether `fewest` points adjoin that all lie beyond `limit`: above a positive one, or below a
 * negative one. A point adjoins those next to it on its line, and the nearest three of the next.
 * Points in a straight row across that many lines count too. */
bool scan_has_patch(Arena *arena, const ScanLines *scan, double limit, size_t fewest);
