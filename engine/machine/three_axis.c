#include "engine/machine/three_axis.h"

#include "engine/base/units.h"

enum { SWEEP_BLOCKS = 72 };

static Wander draw_wander(Random *random, double size)
{
    Wander wander = {.slope = random_signed(random, size / 2, size)};
    wander.bow = random_uniform(random, -size / 3, size / 3);
    wander.wave = random_uniform(random, 0, size / 10);
    wander.phase = random_uniform(random, 0, 2 * PI);
    return wander;
}

ThreeAxis *three_axis_draw(Arena *arena, Random *random, bool rotations)
{
    ThreeAxis *machine = NEW(arena, ThreeAxis);
    *machine = (ThreeAxis){.low = vec3(0, 0, -400), .high = vec3(600, 400, 0)};
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        for (int k = 0; k < LINEAR_COUNT; k++) {
            machine->shifts[axis][k] = draw_wander(random, k == axis ? 12 * UM : 3 * UM);
            machine->angles[axis][k] = draw_wander(random, rotations ? 6 * URAD : 0);
        }
        machine->backlash.at[axis] = random_uniform(random, 0.8 * UM, 2 * UM);
    }
    if (rotations) {
        machine->ec0y = random_signed(random, 2 * URAD, 8 * URAD);
        machine->eb0z = random_signed(random, 2 * URAD, 8 * URAD);
        machine->ea0z = random_signed(random, 2 * URAD, 8 * URAD);
    }
    return machine;
}

static Vec3 wander_at(const ThreeAxis *machine, const Wander wanders[LINEAR_COUNT], int axis,
                      double position)
{
    double s =
        (position - machine->low.at[axis]) / (machine->high.at[axis] - machine->low.at[axis]);
    Vec3 value;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Wander *w = &wanders[k];
        value.at[k] = w->slope * s + w->bow * 4 * s * (1 - s) +
                      w->wave * (sin(2 * PI * s + w->phase) - sin(w->phase));
    }
    return value;
}

Vec3 three_axis_shift(const ThreeAxis *machine, int axis, double position, bool reverse)
{
    Vec3 shift = wander_at(machine, machine->shifts[axis], axis, position);
    shift.at[axis] += reverse ? machine->backlash.at[axis] : 0; /* the carriage lags behind */
    return shift;
}

Vec3 three_axis_angles(const ThreeAxis *machine, int axis, double position)
{
    return wander_at(machine, machine->angles[axis], axis, position);
}

Vec3 three_axis_tool_point(const void *context, const Position *command, Sides sides, bool perfect)
{
    const ThreeAxis *machine = context;
    const Vec3 guideways[] = {
        vec3(1, 0, 0), mat_apply(rotation_z(machine->ec0y), vec3(0, 1, 0)),
        mat_apply(rotation_zyx(machine->ea0z, machine->eb0z, 0), vec3(0, 0, 1))};
    Vec3 point = vec3(0, 0, 0);
    for (int axis = AXIS_Z; axis >= AXIS_X; axis--) {
        double position = command->at[axis];
        Vec3 angles = three_axis_angles(machine, axis, position);
        point = mat_apply(rotation_zyx(angles.x, angles.y, angles.z), point);
        point =
            vec_add(point, vec_add(vec_scale(guideways[axis], position),
                                   three_axis_shift(machine, axis, position, sides >> axis & 1)));
    }
    return perfect ? command->xyz : point;
}

void three_axis_program(const ThreeAxis *machine, Random *random, Text *program)
{
    Vec3 middle = vec_between(machine->low, machine->high, 0.5);
    Vec3 reach = vec_scale(vec_sub(machine->high, machine->low), random_uniform(random, 0.3, 0.4));
    text_add(program, "%%\nO1000 (SIMULATED CONTOUR)\nG21 G17 G40 G49 G54 G90 G94\n");
    for (int i = 0; i <= SWEEP_BLOCKS; i++) {
        double angle = 2 * PI * i / SWEEP_BLOCKS;
        double radius = 0.85 + 0.15 * cos(5 * angle);
        text_add(program, "N%d %sX%.3f Y%.3f Z%.3f%s\n", 10 * (i + 1),
                 i > 1 ? ""
                 : i   ? "G1 "
                       : "G0 ",
                 middle.x + reach.x * radius * cos(angle), middle.y + reach.y * radius * sin(angle),
                 middle.z + reach.z * sin(2 * angle), i == 1 ? " F1200." : "");
    }
    text_add(program, "M30\n%%\n");
}
