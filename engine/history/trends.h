/* Each judged metric over the earlier runs, and whether it is heading for its limit. */
#pragma once

#include "engine/history/history.h"

/* Adds trend figures and forecasts to a record that is not yet in the history. */
bool trends_add(const History *history, Record *record, Error *error);
