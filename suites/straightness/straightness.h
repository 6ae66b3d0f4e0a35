/* Straightness, squareness and parallelism, from readings along lines. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor STRAIGHTNESS_SUITE;

void straightness_simulate(Simulation *simulation);
