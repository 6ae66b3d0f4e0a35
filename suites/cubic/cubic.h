/* The cubic-machining test: nine zones of one plane, each cut with another posture of the tool. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor CUBIC_SUITE;

void cubic_simulate(Simulation *simulation);
