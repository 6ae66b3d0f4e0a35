#include "engine/run/simulation.h"
#include "suites/dimensions/dimensions.h"

enum { REPEATS = 4 };

void dimensions_simulate(Simulation *simulation)
{
    static const struct {
        const char *name;
        double nominal;
    } features[] = {{"width", 40}, {"length", 60}, {"bore", 25},
                    {"boss", 18},  {"step", 5},    {"slot", 10}};
    Text *rows = simulation_table(simulation, "data", "test-piece.csv",
                                  "feature,nominal_mm,measured_mm,before_mm");
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        double nominal = features[i].nominal;
        double after = random_uniform(&simulation->random, -1.5 * UM, 1.5 * UM);
        double before = random_signed(&simulation->random, 8 * UM, 18 * UM);
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            text_add(rows, "%s,%g,%.5f", features[i].name, nominal,
                     nominal + after + simulation_noise(simulation, 0.2 * UM));
            text_add(rows, ",%.5f\n", nominal + before + simulation_noise(simulation, 0.2 * UM));
        }
        simulation_truth(simulation, arena_printf(simulation->arena, "error.%s", features[i].name),
                         after);
    }
    simulation_set(simulation, "limit.error.*", "+/- 4 um");
    simulation_set(simulation, "uncertainty.error.*", "0.8 um");
}
