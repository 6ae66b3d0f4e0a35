/* What a later version may make otherwise, without the earlier one's record being false. */
#pragma once

#include "engine/record/record.h"
#include "engine/run/suite.h"

/* If `stored` is from an earlier version, gives `fresh` its uncertainties, its outputs and its
 * checks of the software, and judges again. It gives it the old value of a corrected metric too,
 * unless that changes the verdict. `remarks` gets what an auditor should know of all that. */
void releases_reconcile(Arena *arena, const SuiteDescriptor *const *suites, const Record *stored,
                        Record *fresh, Strings *remarks);
