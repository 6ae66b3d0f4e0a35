/* A virtual three-axis machine: three carriages stacked as rigid bodies, X under Y under Z. It
 * shares no formula with the error model, and so can put that to the test. */
#pragma once

#include "engine/base/text.h"
#include "engine/machine/position.h"
#include "engine/maths/random.h"

/* A smooth error along an axis, zero at its low end. */
typedef struct {
    double slope, bow, wave, phase;
} Wander;

typedef struct {
    Vec3 low, high;
    Wander shifts[LINEAR_COUNT][LINEAR_COUNT]; /* by moving axis, then by direction in space */
    Wander angles[LINEAR_COUNT][LINEAR_COUNT];
    Vec3 backlash;
    double ec0y, eb0z, ea0z;
} ThreeAxis;

/* Errors of a few micrometres in 600 x 400 x 400 mm. `rotations` adds the twelve angular ones. */
NEVER_NULL ThreeAxis *three_axis_draw(Arena *arena, Random *random, bool rotations);

/* The errors of one carriage, as a laser would measure them. */
Vec3 three_axis_shift(const ThreeAxis *machine, int axis, double position, bool reverse);
Vec3 three_axis_angles(const ThreeAxis *machine, int axis, double position);

/* In the form that a VirtualMachine takes. */
Vec3 three_axis_tool_point(const void *context, const Position *command, Sides sides, bool perfect);

/* A program in machine coordinates, of numbered straight moves that reverse every axis. */
void three_axis_program(const ThreeAxis *machine, Random *random, Text *program);
