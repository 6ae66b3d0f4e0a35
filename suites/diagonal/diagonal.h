/* Laser step diagonals, and the error table that they give. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor DIAGONAL_SUITE;

void diagonal_simulate(Simulation *simulation);
