/* Each feature's limits, from the campaign or else from its file, and the part that is worst by
 * them.
 */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/dimensions/features.h"

/* Refuses the file's tolerances if they are needed and could mean something else. */
bool tolerances_apply(Evaluation *run, const Table *table, Features *features, Error *error);

static inline bool limits_exist(Limits limits)
{
    return !isnan(limits.lower) || !isnan(limits.upper);
}

/* Whether the value is past a limit, by more than rounding. */
bool limits_exclude(Limits limits, double value);

/* Whether repeats are so far apart that their mean says nothing about these limits. */
bool repeats_disagree(const Tally *repeats, Limits limits);
