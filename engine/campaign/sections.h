/* The keys of the sections that are not tests. */
#pragma once

#include "engine/campaign/schema.h"

extern const Schema CAMPAIGN_SCHEMA;
extern const Schema MACHINE_SCHEMA;
extern const Schema INSTRUMENT_SCHEMA;
extern const Schema REPORT_SCHEMA;

/* Keys that a test of any suite may have. */
extern const Schema TEST_SCHEMA;
