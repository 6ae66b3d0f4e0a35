#include "engine/run/simulation.h"

#include <math.h>

Simulation simulation_run(Arena *arena, const SuiteDescriptor *suite, uint64_t seed, double noise)
{
    Simulation simulation = {.arena = arena, .random = random_seeded(seed), .noise = noise};
    suite->simulate(&simulation);
    return simulation;
}

void simulation_set(Simulation *simulation, const char *key, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fields_add(simulation->arena, &simulation->keys, key,
               arena_vprintf(simulation->arena, format, args));
    va_end(args);
}

Text *simulation_file(Simulation *simulation, const char *key, const char *name)
{
    Text *text = text_create(simulation->arena);
    LIST_PUSH(simulation->arena, &simulation->files, (SimulatedFile){name, text});
    if (key) {
        simulation_set(simulation, key, "%s", name);
    }
    return text;
}

Text *simulation_table(Simulation *simulation, const char *key, const char *name,
                       const char *header)
{
    Text *text = simulation_file(simulation, key, name);
    text_add(text, "# origin: simulated\n%s\n", header);
    return text;
}

void simulation_truth(Simulation *simulation, const char *metric, double value)
{
    LIST_PUSH(simulation->arena, &simulation->truths, (Truth){metric, value});
}

double simulation_noise(Simulation *simulation, double usual)
{
    return random_normal(&simulation->random, isnan(simulation->noise) ? usual : simulation->noise);
}
