/* Where the rotary axes of a table lie, from a sphere that is probed at several angles. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor ROTARY_SUITE;

void rotary_simulate(Simulation *simulation);
