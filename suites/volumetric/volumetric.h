/* Checks of a volumetric error table, and compensation of part programs with it. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor VOLUMETRIC_SUITE;

void volumetric_simulate(Simulation *simulation);
