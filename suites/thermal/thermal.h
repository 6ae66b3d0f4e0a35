/* Tool-length settling as the spindle warms up. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor THERMAL_SUITE;

void thermal_simulate(Simulation *simulation);
