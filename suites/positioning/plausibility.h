/* Whether a table's numbers can be the deviations of an axis. */
#pragma once

#include "engine/run/evaluation.h"

/* Refuses what cannot be, leaves out runs that were not made, and gives a caution for what is odd.
 */
bool plausibility_check(Evaluation *run, Table *table, bool rotary, Error *error);
