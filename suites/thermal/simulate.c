#include "engine/run/simulation.h"
#include "suites/thermal/thermal.h"

#include <math.h>

enum { LOG_MINUTES = 300, READING_MINUTES = 5 };

/* Heat flows in at a steady rate and out in proportion to the warmth, stepped second by second. */
void thermal_simulate(Simulation *simulation)
{
    double amplitude = random_uniform(&simulation->random, 12 * UM, 30 * UM);
    double time_constant = random_uniform(&simulation->random, 22 * MINUTE, 38 * MINUTE);
    double offset = random_uniform(&simulation->random, -3 * UM, 3 * UM);
    Text *readings = simulation_table(simulation, "data", "warmup.csv", "time_min,length_um");
    double growth = 0;
    for (int second = 0; second <= LOG_MINUTES * 60; second++) {
        if (second % (READING_MINUTES * 60) == 0) {
            text_add(readings, "%d,%.4f\n", second / 60,
                     (offset + growth + simulation_noise(simulation, 0.1 * UM)) / UM);
        }
        growth += (amplitude - growth) / (time_constant + 0.5); /* the trapezoidal rule */
    }
    simulation_set(simulation, "band", "1 um");
    simulation_set(simulation, "limit.settling_time", "max 150 min");
    simulation_set(simulation, "limit.drift_range", "max 40 um");
    simulation_truth(simulation, "amplitude", amplitude);
    simulation_truth(simulation, "time_constant", time_constant);
    simulation_truth(simulation, "settling_time", time_constant * log(amplitude / UM));
}
