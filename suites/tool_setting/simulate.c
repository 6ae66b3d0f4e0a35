#include "engine/machine/five_axis.h"
#include "engine/run/simulation.h"
#include "suites/tool_setting/tool_setting.h"

#define NOSE_RADIUS 0.5
#define DEPTH (15 * UM)
#define COMMANDED 0.5
#define PROBE_ZERO 7.0
enum { TRACE_POINTS = 121 };

/* The round nose leaves a groove with a burr at each edge, in a plate that is a little tilted. */
static void trace(Simulation *simulation, Text *file, const char *prefix, double centre,
                  double depth)
{
    double start = round(centre * 100) / 100 - 0.3;
    double tilt = random_uniform(&simulation->random, -2e-3, 2e-3);
    double height = random_uniform(&simulation->random, -2 * UM, 2 * UM);
    double edge = sqrt(depth * (2 * NOSE_RADIUS - depth));
    for (int i = 0; i < TRACE_POINTS; i++) {
        double x = start + 0.005 * i;
        double off = fabs(x - centre);
        double z = off < edge ? NOSE_RADIUS - depth - sqrt(NOSE_RADIUS * NOSE_RADIUS - off * off)
                              : 0.6 * UM * exp(-pow((off - edge - 0.008) / 0.005, 2));
        text_add(file, "%s,%.3f,%.5f\n", prefix, x,
                 (z + height + tilt * (x - start) + simulation_noise(simulation, 5 * NM)) / UM);
    }
}

static void cut_grooves(Simulation *simulation, const FiveAxis *machine)
{
    Text *b_file = simulation_table(simulation, "b_profiles", "b-traces.csv", "b_deg,x_mm,z_um");
    for (int degrees = -45; degrees <= 45; degrees += 15) {
        Vec3 point =
            five_axis_on_table(machine, &(Position){.xyz = vec3(0, 0, -DEPTH), .b = degrees * DEG});
        trace(simulation, b_file, arena_printf(simulation->arena, "%d", degrees), point.y,
              -point.z);
    }
    Text *c_file = simulation_table(simulation, "c_profiles", "c-traces.csv",
                                    "c_deg,axis,commanded_mm,position_mm,z_um");
    for (int i = 0; i < 4; i++) {
        int k = i / 2;
        int degrees = 180 * (i % 2);
        Vec3 point = five_axis_on_table(
            machine, &(Position){.xyz = vec3(k ? 0 : COMMANDED, k ? COMMANDED : 0, -DEPTH),
                                 .c = degrees * DEG});
        trace(simulation, c_file,
              arena_printf(simulation->arena, "%d,%c,%g", degrees, "xy"[k], COMMANDED),
              PROBE_ZERO + point.at[k], -point.z);
    }
}

void tool_setting_simulate(Simulation *simulation)
{
    FiveAxis *machine = NEW(simulation->arena, FiveAxis);
    const char *const names[] = {"b_dx", "b_dz", "c_dx", "c_dy"};
    double *const errors[] = {&machine->tool_from_b.x, &machine->tool_from_b.z,
                              &machine->tool_from_c.x, &machine->tool_from_c.y};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        *errors[i] = random_signed(&simulation->random, 3 * UM, 10 * UM);
        simulation_truth(simulation, names[i], *errors[i]);
        simulation_set(simulation, arena_printf(simulation->arena, "limit.%s", names[i]),
                       "+/- 20 um");
    }
    cut_grooves(simulation, machine);
    Text *program = simulation_file(simulation, "program", "crown-tool.nc");
    five_axis_crown(program);
    simulation_set(simulation, "resolution", "1 nm");
    simulation->machine = (VirtualMachine){machine, five_axis_tool_point, program->data};
}
