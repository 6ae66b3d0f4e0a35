/* Renishaw .rtl files, as a table of target, direction, run and deviation. The format is known from
 * descriptions only. */
#pragma once

#include "engine/input/table/intake.h"

bool rtl_recognise(const Intake *intake);
bool rtl_read(const Intake *intake, Error *error);
