/* A feature, a part or a series may really be called Mean or Total. It is left out only if all its
 * numbers are that summary of other rows, and no limit names it. */
#pragma once

#include "engine/input/table/intake.h"

void summary_features_drop(const Intake *intake, Table *table);
