#include "suites/suites.h"

/* One line for each suite. Of those that fit a file equally well, `inspect` proposes the first. */
#define EACH_SUITE(ADD)                                                                            \
    ADD(THERMAL_SUITE)                                                                             \
    ADD(POSITIONING_SUITE)                                                                         \
    ADD(DIAGONAL_SUITE)                                                                            \
    ADD(VOLUMETRIC_SUITE)                                                                          \
    ADD(TOOL_SETTING_SUITE)                                                                        \
    ADD(POSE_SUITE)                                                                                \
    ADD(CUBIC_SUITE)                                                                               \
    ADD(DIMENSIONS_SUITE)                                                                          \
    ADD(CHECKLIST_SUITE)                                                                           \
    ADD(STRAIGHTNESS_SUITE)                                                                        \
    ADD(FLATNESS_SUITE)                                                                            \
    ADD(CIRCULAR_SUITE)                                                                            \
    ADD(ROTARY_SUITE)                                                                              \
    ADD(REGRESSION_SUITE)

#define DECLARE(suite) extern const SuiteDescriptor suite;
#define ADDRESS(suite) &(suite),

EACH_SUITE(DECLARE)

const SuiteDescriptor *const ALL_SUITES[] = {EACH_SUITE(ADDRESS) NULL};
