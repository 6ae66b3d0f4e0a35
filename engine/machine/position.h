/* Where a machine's axes stand, and from which side they came. */
#pragma once

#include "engine/maths/vector.h"

enum { AXIS_X, AXIS_Y, AXIS_Z, AXIS_A, AXIS_B, AXIS_C, AXIS_COUNT, LINEAR_COUNT = 3 };

#define AXIS_LETTERS "XYZABC"

/* A set of axes. */
typedef unsigned Axes;

#define AXIS_BIT(axis) (1U << (axis))
#define LINEAR_AXES 0x07U
#define ROTARY_AXES 0x38U

typedef union {
    struct {
        Vec3 xyz;
        double a, b, c;
    };
    double at[AXIS_COUNT];
} Position;

/* The linear axes whose last move was negative. All start on the + side. */
typedef Axes Sides;

/* A smaller change than this, in mm or rad, is rounding noise and no move. */
#define NO_MOVE 1e-9

static inline Sides sides_after(Sides sides, Vec3 from, Vec3 to)
{
    for (int k = 0; k < LINEAR_COUNT; k++) {
        double move = to.at[k] - from.at[k];
        sides = move > NO_MOVE    ? sides & ~AXIS_BIT(k)
                : move < -NO_MOVE ? sides | AXIS_BIT(k)
                                  : sides;
    }
    return sides;
}

static inline Axes axes_moved(const Position *from, const Position *to)
{
    Axes moved = 0;
    for (int k = 0; k < AXIS_COUNT; k++) {
        moved |= fabs(to->at[k] - from->at[k]) > NO_MOVE ? AXIS_BIT(k) : 0;
    }
    return moved;
}

static inline Position position_between(const Position *from, const Position *to, double fraction)
{
    Position between;
    for (int k = 0; k < AXIS_COUNT; k++) {
        between.at[k] = from->at[k] + fraction * (to->at[k] - from->at[k]);
    }
    return between;
}
