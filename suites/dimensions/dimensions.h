/* Measured features of a test piece against their nominal sizes. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor DIMENSIONS_SUITE;

void dimensions_simulate(Simulation *simulation);
