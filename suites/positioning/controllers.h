/* Compensation tables for LinuxCNC, Siemens 840D and Fanuc. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/positioning/targets.h"

#define CONTROLLER_NAMES "linuxcnc|siemens|fanuc"

/* Writes the tables that `export` names, each with the accuracy to expect after loading it. */
bool controllers_export(Evaluation *run, const Targets *targets, Error *error);
