/* QIF Results, versions 2 and 3, as a table of features and parts. */
#pragma once

#include "engine/input/table/intake.h"

bool qif_recognise(const Intake *intake);
bool qif_read(const Intake *intake, Error *error);
