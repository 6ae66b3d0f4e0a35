/* The circular test, and what its shape says of the machine. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor CIRCULAR_SUITE;

void circular_simulate(Simulation *simulation);
