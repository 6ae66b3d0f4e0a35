/* How a stored record differs from one that was computed again. */
#pragma once

#include "engine/record/record.h"

/* One sentence for each difference, such as "tests/warmup/metrics/fit_rms/value is 1 in the record,
 * and 2 when recomputed". Wording and figures count only if both are from one version. */
Strings records_compare(Arena *arena, const Record *stored, const Record *recomputed);

/* Whether two evaluations gave the same number, or both gave none. */
bool numbers_agree(double a, double b);
