/* Excel's .xlsx workbooks. */
#pragma once

#include "engine/input/table/intake.h"

bool xlsx_recognise(const Intake *intake);
bool xlsx_read(const Intake *intake, Error *error);
