/* The lines in which a surface was scanned, and the neighbours of its points. */
#pragma once

#include "engine/maths/shapes.h"

#include <stdint.h>

typedef struct {
    Points points;    /* line after line; z is the height above some reference */
    Indices starts;   /* of each line, and then the number of points */
    uint32_t *across; /* for each point before the last line, the nearest on the next line */
    Vec3 low, high;   /* of x and y */
} ScanLines;

/* A line ends where the path turns sharply, or has come full circle. Points in no such order, or
 * listed across their lines, are sorted into lines. There must be some. */
ScanLines scan_lines(Arena *arena, Points points);

static inline size_t scan_line_count(const ScanLines *scan)
{
    return scan->starts.count - 1;
}

/* The square of the mean spacing. */
static inline double scan_area_per_point(const ScanLines *scan)
{
    return (scan->high.x - scan->low.x) * (scan->high.y - scan->low.y) / (double)scan->points.count;
}

/* Between two points, in x and y. */
static inline double scan_squared_gap(const ScanLines *scan, size_t a, size_t b)
{
    Vec3 gap = vec_sub(scan->points.items[a], scan->points.items[b]);
    return gap.x * gap.x + gap.y * gap.y;
}

/* The point of `line` that is most nearly abreast of `from`, for lines that run `way`. It is looked
 * for from `start`. Plain distance would not do: between lines that are far apart, their wobble
 * would decide it. */
size_t scan_abreast(const ScanLines *scan, size_t line, size_t start, Vec3 from, Vec3 way);
