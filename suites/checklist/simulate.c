/* A sheet for a vertical machining centre, read on a machine that is in good order. */
#include "engine/base/number.h"
#include "engine/run/simulation.h"
#include "suites/checklist/checklist.h"

/* Each reading is the machine's own state, within `spread` of `usual`, and a little scatter. An
 * answer has no unit. The limits are examples. */
static const struct {
    const char *name, *description, *unit, *limit, *take;
    double usual, spread;
    int decimals, readings;
} CHECKS[] = {
    {"level-x", "Level of the table along X", "mm/m", "0.04", "", 0, 0.025, 3, 1},
    {"level-y", "Level of the table along Y", "mm/m", "0.04", "", 0, 0.025, 3, 1},
    {"table-x", "Table parallel to the X travel", "um", "max 20", "range", 0, 30, 0, 3},
    {"table-y", "Table parallel to the Y travel", "um", "max 20", "range", 0, 30, 0, 3},
    {"slot", "Reference slot parallel to X", "um", "max 15", "range", 0, 20, 0, 3},
    {"runout-nose", "Run-out of a test bar at the nose", "um", "5", "", 2.5, 1.5, 0, 3},
    {"runout-300", "Run-out of a test bar at 300 mm", "um", "15", "", 8, 4, 0, 3},
    {"axial-slip", "Axial slip of the spindle", "um", "5", "", 2, 1, 0, 1},
    {"tram-x", "Tram of the spindle along X", "mm/300mm", "0.015", "", 0, 0.01, 3, 1},
    {"tram-y", "Tram of the spindle along Y", "mm/300mm", "0.015", "", 0, 0.01, 3, 1},
    {"spindle-zx", "Spindle parallel to Z in ZX", "mm/300mm", "0.015", "", 0, 0.01, 3, 1},
    {"spindle-yz", "Spindle parallel to Z in YZ", "mm/300mm", "0.015", "", 0, 0.01, 3, 1},
    {"tool-change", "Tool length repeats after a change", "um", "max 5", "range", 0, 8, 0, 5},
    {"drawbar", "Drawbar force", "kN", "8 +/- 1", "mean", 8.4, 0.4, 2, 3},
    {"air", "Air pressure", "bar", "6 +/- 1", "", 6.2, 0.3, 1, 1},
    {"spindle-heat", "Spindle housing when warm", "degC", "max 45", "", 34, 4, 1, 1},
    {"stop", "Emergency stop works", "", "yes", "", 0, 0, 0, 1},
    {"guards", "Door interlocks work", "", "yes", "", 0, 0, 0, 1},
    {"lubrication", "Oil reaches every guideway", "", "yes", "", 0, 0, 0, 1},
    {"covers", "Covers and wipers are whole", "", "yes", "", 0, 0, 0, 1},
};

void checklist_simulate(Simulation *simulation)
{
    Random *random = &simulation->random;
    Text *file = simulation_table(simulation, "data", "checklist.csv",
                                  "check,description,value,unit,limit,take,remark");
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        double spread = CHECKS[i].spread;
        double state = CHECKS[i].usual + random_uniform(random, -spread, spread);
        for (int reading = 0; reading < CHECKS[i].readings; reading++) {
            double value = state + random_uniform(random, -spread, spread) / 4;
            text_add(file, "%s,%s,%s,%s,%s,%s,\n", CHECKS[i].name, CHECKS[i].description,
                     *CHECKS[i].unit ? number_fixed(simulation->arena, value, CHECKS[i].decimals)
                                     : "yes",
                     CHECKS[i].unit, CHECKS[i].limit, CHECKS[i].take);
        }
    }
    simulation_set(simulation, "warn.check.runout-300", "+/- 13 um");
}
