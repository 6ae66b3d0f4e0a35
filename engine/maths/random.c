#include "engine/maths/random.h"

#include "engine/base/units.h"

#include <math.h>

Random random_seeded(uint64_t seed)
{
    Random random = {seed};
    return (Random){random_bits(&random)};
}

/* SplitMix64: Steele, Lea and Flood, "Fast splittable pseudorandom number generators". */
uint64_t random_bits(Random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15ULL;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL;
    return bits ^ bits >> 31;
}

double random_uniform(Random *random, double low, double high)
{
    return low + (high - low) * (double)(random_bits(random) >> 11) * 0x1p-53;
}

double random_normal(Random *random, double standard_deviation)
{
    double radius = sqrt(-2 * log(1 - random_uniform(random, 0, 1)));
    return standard_deviation * radius * cos(random_uniform(random, 0, 2 * PI));
}

double random_signed(Random *random, double low, double high)
{
    double size = random_uniform(random, low, high);
    return random_bits(random) & 1 ? size : -size;
}
