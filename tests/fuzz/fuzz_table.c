#include "suites/dimensions/features.h"
#include "suites/positioning/columns.h"
#include "suites/thermal/readings.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Source source = {"fuzz.csv", size ? (const char *)data : "", size};
    fuzz_table(&source, LOG_COLUMNS);
    fuzz_table(&source, FEATURE_COLUMNS);
    fuzz_table(&source, POSITIONING_COLUMNS);
    return 0;
}
