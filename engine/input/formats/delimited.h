/* Tables saved as text, with commas, semicolons, tabs or blanks between the cells. */
#pragma once

#include "engine/input/table/intake.h"

/* The separator is the one with which some line names all the required columns. */
bool delimited_read(const Intake *intake, Error *error);
