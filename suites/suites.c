#include "suites/suites.h"

#include "suites/dimensions/dimensions.h"
#include "suites/thermal/thermal.h"

const SuiteDescriptor *const ALL_SUITES[] = {
    &THERMAL_SUITE,
    &DIMENSIONS_SUITE,
    NULL,
};
