/* The flatness of a table or a surface plate, from points or from the slopes along eight lines. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor FLATNESS_SUITE;

void flatness_simulate(Simulation *simulation);
