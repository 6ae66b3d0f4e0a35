/* A suite's tables whose rows are about metrics, each row with its result. */
#pragma once

#include "engine/record/record.h"
#include "reports/pdf/flow.h"

/* Returns the metrics that no protocol has shown. */
Metrics protocols_draw(Flow *flow, const TestRecord *test, bool guarded);
