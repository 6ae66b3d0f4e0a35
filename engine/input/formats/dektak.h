/* A Dektak profiler's CSV export, as a table of x (or position) and z. */
#pragma once

#include "engine/input/table/intake.h"

bool dektak_recognise(const Intake *intake);
bool dektak_read(const Intake *intake, Error *error);
