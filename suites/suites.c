#include "suites/suites.h"

#include "suites/cubic/cubic.h"
#include "suites/diagonal/diagonal.h"
#include "suites/dimensions/dimensions.h"
#include "suites/pose/pose.h"
#include "suites/positioning/positioning.h"
#include "suites/regression/regression.h"
#include "suites/thermal/thermal.h"
#include "suites/tool_setting/tool_setting.h"
#include "suites/volumetric/volumetric.h"

const SuiteDescriptor *const ALL_SUITES[] = {
    &THERMAL_SUITE, &POSITIONING_SUITE, &DIAGONAL_SUITE,   &VOLUMETRIC_SUITE, &TOOL_SETTING_SUITE,
    &POSE_SUITE,    &CUBIC_SUITE,       &DIMENSIONS_SUITE, &REGRESSION_SUITE, NULL,
};
