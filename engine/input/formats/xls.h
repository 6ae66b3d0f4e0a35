/* Excel's old .xls workbooks, through FreeXL. That gives no formulas and no merged cells, so the
 * builder is told to distrust an empty cell. */
#pragma once

#include "engine/input/table/intake.h"

bool xls_recognise(const Intake *intake);
bool xls_read(const Intake *intake, Error *error);
