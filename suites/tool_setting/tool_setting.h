/* Where the tool point lies against the B and C axes, from grooves cut at several angles. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor TOOL_SETTING_SUITE;

void tool_setting_simulate(Simulation *simulation);
