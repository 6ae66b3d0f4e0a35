/* The geometry of a plot: its ranges, its tics and where its frame stands. Lengths are in points.
 */
#pragma once

#include "engine/record/figure.h"

typedef struct {
    double low, high, step;
} Range;

typedef struct {
    const Figure *figure;
    double width, height;
    double left, bottom, right, top; /* of the frame, from the lower left corner */
    Range x, y, z;
    bool slanted;         /* the names along the x axis */
    size_t category_step; /* only every so many of them fit */
} Frame;

enum { LONGEST_CATEGORY = 22 };

/* `stands_tall` gives a plain figure the height of one in true shape, to stand beside it. */
Frame frame_plan(const Figure *figure, double width, bool stands_tall);

/* How many points of the series can be drawn. */
size_t series_length(const Series *series);

/* 0 where the series has none. */
double series_extent(const Series *series, size_t i);

/* 1, 2 or 5 times a power of ten, and no less than `least`. */
double round_step(double least);
