/* A gauge in the spindle rides along two sides of a square, which lies askew on the table. */
#include "engine/machine/ripples.h"
#include "engine/machine/three_axis.h"
#include "engine/run/simulation.h"
#include "suites/straightness/straightness.h"

enum { STEPS = 16, IN_WINDOW = 5, RUNS = 3 };

#define STEP 25.0
#define SQUARE_ERROR (3 * URAD)

/* By trying the join of every two points as the zone's direction. */
static double narrowest_zone(const double *heights, int count)
{
    double best = INFINITY;
    for (int pair = 0; pair < count * count; pair++) {
        int a = pair / count;
        int b = pair % count;
        Tally left = {0};
        for (int i = 0; a < b && i < count; i++) {
            tally_add(&left, heights[i] - i * (heights[b] - heights[a]) / (b - a));
        }
        best = fmin(best, tally_range(&left));
    }
    return best;
}

/* Fills in what a perfect gauge reads against a side whose normal is at `normal` from +X. Returns
 * the mean direction of the motion. */
static double ride(const ThreeAxis *machine, int axis, double normal, double *readings)
{
    Position command = {.xyz = machine->low};
    Vec3 start = three_axis_tool_point(machine, &command, 0, false);
    Vec3 way = vec3(0, 0, 0);
    for (int i = 0; i <= STEPS; i++) {
        command.xyz.at[axis] = machine->low.at[axis] + STEP * i;
        Vec3 moved = vec_sub(three_axis_tool_point(machine, &command, 0, false), start);
        readings[i] = moved.x * cos(normal) + moved.y * sin(normal);
        way = vec_add(way, vec_scale(moved, i - STEPS / 2.0));
    }
    return atan2(way.y, way.x);
}

static void state_truths(Simulation *simulation, const char *name, const double *heights)
{
    double local = 0;
    for (int from = 0; from + IN_WINDOW <= STEPS + 1; from++) {
        local = fmax(local, narrowest_zone(heights + from, IN_WINDOW));
    }
    simulation_truth(simulation, arena_printf(simulation->arena, "straightness.%s", name),
                     narrowest_zone(heights, STEPS + 1));
    simulation_truth(simulation, arena_printf(simulation->arena, "local.%s", name), local);
}

static void read_gauge(Simulation *simulation, Text *file, const char *name, const double *heights)
{
    bool is_dial = simulation_has(simulation, "dial-gauge");
    Ripples air = simulation_has(simulation, "turbulence")
                      ? ripples_along(&simulation->random, MOST_WAVES, 0.3 * UM, 3, 40)
                      : (Ripples){0};
    for (int run = 0; run < (simulation_has(simulation, "one-run") ? 1 : RUNS); run++) {
        for (int k = 0; k <= STEPS; k++) {
            int i = run % 2 ? STEPS - k : k;
            double reading = heights[i] + ripples_at(&air, run * (STEPS + 1) + k, 0) +
                             simulation_noise(simulation, 0.1 * UM);
            text_add(file, "%s,%d,%g,%.*f\n", name, run + 1, STEP * i, is_dial ? 0 : 2,
                     reading / UM);
        }
    }
}

/* It stands on two feet, a step apart. */
static void read_level(Simulation *simulation, Text *file, const char *name, const double *heights)
{
    for (int i = 0; i < STEPS; i++) {
        text_add(file, "%s,1,%g,%.2f\n", name, STEP * i,
                 (heights[i + 1] - heights[i] + simulation_noise(simulation, 0.05 * UM)) / STEP /
                     URAD);
    }
}

void straightness_simulate(Simulation *simulation)
{
    ThreeAxis *machine = three_axis_draw(simulation->arena, &simulation->random, true);
    for (int axis = AXIS_X; axis <= AXIS_Y; axis++) { /* worn to any degree, from hardly at all */
        Wander *across = &machine->shifts[axis][AXIS_Y - axis];
        double wear = random_uniform(&simulation->random, 0, 8);
        across->bow *= wear, across->wave *= wear;
    }
    bool is_level = simulation_has(simulation, "level");
    Text *file = simulation_table(simulation, "data", "square-xy.csv",
                                  is_level ? "line,run,position_mm,slope (um/m)"
                                           : "line,run,position_mm,deviation_um");
    double askew = random_signed(&simulation->random, 5 * URAD, 40 * URAD);
    double directions[2];
    for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
        const char *name = axis == AXIS_X ? "X" : "Y";
        double heights[STEPS + 1];
        directions[axis] =
            ride(machine, axis, askew + (axis == AXIS_X ? PI / 2 : SQUARE_ERROR), heights);
        (is_level ? read_level : read_gauge)(simulation, file, name, heights);
        state_truths(simulation, name, heights);
    }
    simulation_truth(simulation, "squareness", directions[AXIS_Y] - directions[AXIS_X] - PI / 2);
    simulation_set(simulation, "window", "%g mm", STEP * (IN_WINDOW - 1));
    simulation_set(simulation, "square", "X, Y");
    simulation_set(simulation, "square_error", "%g um/m", SQUARE_ERROR / URAD);
    simulation_set(simulation, "limit.straightness.*", "max 10 um");
    simulation_set(simulation, "limit.local.*", "max 3 um");
    simulation_set(simulation, "limit.squareness", "+/- 0.02 mm/500mm");
}
