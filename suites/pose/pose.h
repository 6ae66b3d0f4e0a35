/* Where a workpiece lies in the machine, from bowls probed on it. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor POSE_SUITE;

void pose_simulate(Simulation *simulation);
