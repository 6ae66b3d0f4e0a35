#include "engine/machine/five_axis.h"

enum { FACETS = 8, PASSES = 3 };

static Vec3 turned_about(Mat3 rotation, Vec3 point, Vec3 centre)
{
    return vec_add(mat_apply(rotation, vec_sub(point, centre)), centre);
}

Vec3 five_axis_on_table(const FiveAxis *machine, const Position *command)
{
    Vec3 tool = vec_add(command->xyz, machine->tool_from_c);
    Vec3 b_axis = vec_sub(tool, machine->tool_from_b);
    return turned_about(rotation_z(-command->c), turned_about(rotation_y(command->b), tool, b_axis),
                        machine->c_axis);
}

static Mat3 attitude_of(const FiveAxis *machine)
{
    return rotation_zyx(machine->turn.x, machine->turn.y, machine->turn.z);
}

Vec3 five_axis_in_machine(const FiveAxis *machine, Vec3 on_workpiece, double c)
{
    return turned_about(
        rotation_z(c),
        vec_add(turned_about(attitude_of(machine), on_workpiece, machine->pivot), machine->shift),
        machine->c_axis);
}

Vec3 five_axis_tool_point(const void *context, const Position *command, Sides sides, bool perfect)
{
    (void)sides;
    const FiveAxis *machine = context;
    if (perfect) {
        return five_axis_on_table(&(FiveAxis){.c_axis = machine->c_axis}, command);
    }
    return turned_about(mat_transpose(attitude_of(machine)),
                        vec_sub(five_axis_on_table(machine, command), machine->shift),
                        machine->pivot);
}

void five_axis_crown(Text *program)
{
    int block = 0;
    text_add(program, "%%\nO2000 (SIMULATED DIAMOND CROWN)\nG21 G17 G40 G49 G54 G90 G94\n");
    for (int facet = 0; facet < FACETS; facet++) {
        text_add(program, "N%d G0 X1.2 Y-1.2 Z3. B%d. C%d.\n", ++block, facet % 2 ? 15 : 25,
                 45 * facet);
        for (int pass = 0; pass < PASSES; pass++) {
            double side = pass % 2 ? 1.2 : -1.2;
            text_add(program, "N%d G1 X%.3f Y%.3f Z%.3f F20.\n", ++block, 1.2 + 0.5 * pass, side,
                     2 - 0.2 * pass);
            text_add(program, "N%d Y%.3f\n", ++block, -side);
        }
        text_add(program, "N%d G0 Z3.\n", ++block);
    }
    text_add(program, "M30\n%%\n");
}
