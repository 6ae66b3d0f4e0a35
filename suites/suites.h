/* Every kind of test that the program offers. */
#pragma once

#include "engine/run/suite.h"

/* Ends with NULL. */
extern const SuiteDescriptor *const ALL_SUITES[];
