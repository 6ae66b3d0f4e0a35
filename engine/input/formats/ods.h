/* OpenDocument workbooks, as LibreOffice saves them. */
#pragma once

#include "engine/input/table/intake.h"

bool ods_recognise(const Intake *intake);
bool ods_read(const Intake *intake, Error *error);
