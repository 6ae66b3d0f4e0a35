/* The protocol sheet: readings of gauges, and answers, each against its own limit. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor CHECKLIST_SUITE;

void checklist_simulate(Simulation *simulation);
