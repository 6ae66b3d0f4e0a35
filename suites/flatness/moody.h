/* Heights of a rectangle from the slopes along eight lines, after Moody, "How to calibrate surface
 * plates in the plant". West to east is +x, and south to north is +y. */
#pragma once

#include "engine/maths/shapes.h"

typedef enum {
    NORTH_WEST,
    NORTH,
    NORTH_EAST,
    WEST,
    CENTRE,
    EAST,
    SOUTH_WEST,
    SOUTH,
    SOUTH_EAST,
    PLACES
} Compass;

#define COMPASS_NAMES "NW|N|NE|W|centre|E|SW|S|SE"

enum { DIAGONALS = 2, FIRST_CENTRE_LINE = 6, MOODY_LINES = 8 };

/* In the order in which they are worked out. */
typedef struct {
    const char *name;
    Compass from, to;
} MoodyLine;

extern const MoodyLine MOODY_LAYOUT[MOODY_LINES];

/* The rise of each step, two or more a line, from the layout's `from` to its `to`. */
typedef struct {
    Numbers rises[MOODY_LINES];
    double step;
} Plate;

typedef struct {
    Points stations;                /* line after line */
    size_t starts[MOODY_LINES + 1]; /* of each line among them, and their number */
    double middles[MOODY_LINES];    /* those of the centre lines should be 0 */
} MoodyHeights;

MoodyHeights moody_heights(Arena *arena, const Plate *plate);

/* Along x and y, from the mean number of steps of the lines that run each way. */
Vec3 plate_size(const Plate *plate);
