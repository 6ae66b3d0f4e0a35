/* Q-DAS transfer files (.dfq), as a table of features and parts. */
#pragma once

#include "engine/input/table/intake.h"

bool dfq_recognise(const Intake *intake);
bool dfq_read(const Intake *intake, Error *error);
