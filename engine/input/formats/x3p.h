/* X3P surfaces (ISO 25178-72), as a table of x, y and z. */
#pragma once

#include "engine/input/table/intake.h"

bool x3p_recognise(const Intake *intake);
bool x3p_read(const Intake *intake, Error *error);
