/* What a control logs at each touch of a probe, as a table of x, y and z, and of any rotary axes:
 * LinuxCNC's nine numbers, words such as `X1.25 Y-.5 Z0.`, or grbl's `[PRB:x,y,z:1]`. */
#pragma once

#include "engine/input/table/intake.h"

bool probe_log_recognise(const Intake *intake);
bool probe_log_read(const Intake *intake, Error *error);
