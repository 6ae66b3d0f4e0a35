/* Tries another suite on virtual machines whose true errors are known. */
#pragma once

#include "engine/run/suite.h"

extern const SuiteDescriptor REGRESSION_SUITE;
