/* A rotary table, and where it takes a sphere. */
#pragma once

#include "engine/base/error.h"
#include "engine/maths/vector.h"

enum { MOST_AXES = 2, ERRORS_PER_AXIS = 4, SHIFTS_PER_AXIS = 2 };

/* The errors are two shifts, and then two right-handed tilts. Each pair goes with the two linear
 * axes that follow `along` in the cycle x, y, z. */
typedef struct {
    int along;     /* 0 for A, 1 for B, 2 for C */
    Vec3 believed; /* a point on it */
    double sense;  /* 1 if a positive angle turns the table counter-clockwise, else -1 */
    double errors[ERRORS_PER_AXIS];
} TableAxis;

/* A second axis rides on the first. */
typedef struct {
    TableAxis axes[MOST_AXES];
    size_t count;
    Vec3 sphere; /* at angles of 0 */
} RotaryTable;

typedef struct {
    double angles[MOST_AXES];
    Vec3 centre;
    Place place;
} Posture;

typedef LIST(Posture) Postures;

/* The linear axis that an error goes with. */
static inline int error_goes_with(const TableAxis *axis, size_t error)
{
    return (axis->along + 1 + (int)(error % SHIFTS_PER_AXIS)) % 3;
}

static inline char axis_letter(const TableAxis *axis)
{
    return "ABC"[axis->along];
}

/* Where the axis really passes the believed point. */
Vec3 axis_point(const TableAxis *axis);

Vec3 table_centre_at(const RotaryTable *table, const double *angles);

/* "A −30° C 60°" */
const char *posture_name(Arena *arena, const RotaryTable *table, const Posture *posture);
