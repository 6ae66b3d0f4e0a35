#include "engine/machine/ripples.h"
#include "engine/run/simulation.h"
#include "suites/thermal/thermal.h"

#define BAND (1 * UM)

/* Heat flows into the shaft at a steady rate, and out in proportion to its warmth. A housing, if
 * there is one, is warmed by the shaft. Each warmth is given as the growth that it causes. */
typedef struct {
    double shaft_final, shaft_lag;
    double housing_share, housing_lag;
    double shaft, housing;
} Spindle;

/* By the trapezoidal rule. Returns the growth. */
static double run_a_second(Spindle *spindle)
{
    double step = (spindle->shaft_final - spindle->shaft) / (spindle->shaft_lag + 0.5);
    spindle->housing += (spindle->housing_share * (spindle->shaft + step / 2) - spindle->housing) /
                        (spindle->housing_lag + 0.5);
    spindle->shaft += step;
    return spindle->shaft + spindle->housing;
}

static Spindle draw_spindle(Simulation *simulation)
{
    Random *random = &simulation->random;
    Spindle spindle = {.shaft_final = random_uniform(random, 12 * UM, 30 * UM),
                       .housing_lag = HOUR};
    spindle.shaft_lag = random_uniform(random, 22 * MINUTE, 38 * MINUTE);
    if (simulation_has(simulation, "two-bodies")) {
        spindle.shaft_lag /= 3;
        spindle.housing_share = random_uniform(random, 0.25, 0.6);
        spindle.housing_lag = random_uniform(random, 60 * MINUTE, 100 * MINUTE);
    }
    return spindle;
}

static void state_truths(Simulation *simulation, Spindle spindle)
{
    double final = spindle.shaft_final * (1 + spindle.housing_share);
    double settled = 0.5;
    while (final - run_a_second(&spindle) > BAND) {
        settled++;
    }
    bool is_one_body = spindle.housing_share == 0;
    /* Late on, only the housing still grows. Traced back to time 0, that is the slow term. */
    double slow =
        spindle.housing_share * spindle.shaft_final / (1 - spindle.shaft_lag / spindle.housing_lag);
    simulation_truth(simulation, is_one_body ? "amplitude" : "amplitude.slow",
                     is_one_body ? final : slow);
    simulation_truth(simulation, is_one_body ? "time_constant" : "time_constant.slow",
                     is_one_body ? spindle.shaft_lag : spindle.housing_lag);
    simulation_truth(simulation, "settling_time", settled);
}

void thermal_simulate(Simulation *simulation)
{
    Spindle spindle = draw_spindle(simulation);
    double offset = random_uniform(&simulation->random, -3 * UM, 3 * UM);
    int minutes = simulation->imperfection ? 420 : 300;
    int interval = simulation->imperfection ? 120 : 300;
    Ripples room =
        simulation_has(simulation, "wander")
            ? ripples_along(&simulation->random, MOST_WAVES, 0.2 * UM, 20 * MINUTE, 6 * HOUR)
            : (Ripples){0};
    Text *readings = simulation_table(simulation, "data", "warmup.csv", "time_min,length_um");
    state_truths(simulation, spindle);
    double growth = 0;
    for (int second = 0; second <= minutes * 60; second++) {
        if (second % interval == 0) {
            text_add(readings, "%d,%.4f\n", second / 60,
                     (offset + growth + ripples_at(&room, second, 0) +
                      simulation_noise(simulation, 0.1 * UM)) /
                         UM);
        }
        growth = run_a_second(&spindle);
    }
    simulation_set(simulation, "band", "%g um", BAND / UM);
    simulation_set_up(simulation,
                      "speed = 8000 rpm|duration = %d min|setter = 580, 380, -220 mm|safe_z = 0 mm",
                      minutes);
    simulation_set(simulation, "limit.settling_time", "max 150 min");
    simulation_set(simulation, "limit.drift_range", "max 40 um");
}
