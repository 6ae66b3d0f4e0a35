/* Seeded pseudo-random numbers for simulation. A seed gives the same stream everywhere. */
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

Random random_seeded(uint64_t seed);
uint64_t random_bits(Random *random);
double random_uniform(Random *random, double low, double high);
double random_normal(Random *random, double standard_deviation);

/* A size between low and high, with either sign. */
double random_signed(Random *random, double low, double high);
