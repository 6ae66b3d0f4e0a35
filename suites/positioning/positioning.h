/* Accuracy and repeatability of positioning one axis, and tables for its control. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor POSITIONING_SUITE;

void positioning_simulate(Simulation *simulation);
