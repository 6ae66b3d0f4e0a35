/* The parts of the record that come straight from the campaign file. */
#pragma once

#include "engine/run/request.h"

bool describe_campaign(Arena *arena, const Plan *plan, const RunOptions *options, Record *record,
                       Error *error);
NEVER_NULL TestRecord *describe_test(Arena *arena, const TestPlan *test);
