/* ASCII surface data files (ISO 25178-71), as a table of x, y and z. */
#pragma once

#include "engine/input/table/intake.h"

bool sdf_recognise(const Intake *intake);
bool sdf_read(const Intake *intake, Error *error);
