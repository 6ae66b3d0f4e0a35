/* Gwyddion's text export of one channel, with its informational header, as a table of x, y and z.
 */
#pragma once

#include "engine/input/table/intake.h"

bool gwyddion_recognise(const Intake *intake);
bool gwyddion_read(const Intake *intake, Error *error);
