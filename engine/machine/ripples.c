#include "engine/machine/ripples.h"

#include "engine/base/units.h"

#include <math.h>

Ripples ripples_along(Random *random, size_t count, double rms, double shortest, double longest)
{
    Ripples ripples = {.count = count};
    for (size_t i = 0; i < count; i++) {
        ripples.waves[i].height = rms * sqrt(2 / (double)count);
        ripples.waves[i].per_x = 2 * PI / exp(random_uniform(random, log(shortest), log(longest)));
        ripples.waves[i].phase = random_uniform(random, 0, 2 * PI);
    }
    return ripples;
}

Ripples ripples_over(Random *random, size_t count, double rms, double shortest, double longest)
{
    Ripples ripples = ripples_along(random, count, rms, shortest, longest);
    for (size_t i = 0; i < count; i++) {
        double heading = random_uniform(random, 0, PI);
        ripples.waves[i].per_y = ripples.waves[i].per_x * sin(heading);
        ripples.waves[i].per_x *= cos(heading);
    }
    return ripples;
}

double ripples_at(const Ripples *ripples, double x, double y)
{
    double height = 0;
    for (size_t i = 0; i < ripples->count; i++) {
        height +=
            ripples->waves[i].height * sin(ripples->waves[i].per_x * x +
                                           ripples->waves[i].per_y * y + ripples->waves[i].phase);
    }
    return height;
}
