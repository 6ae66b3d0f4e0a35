/* Wide and transposed sheets, summaries, printouts, and the keys that choose columns and rows. */
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_suite(data, size, "positioning", "unit.deviation = um\n");
    fuzz_suite(data, size, "positioning",
               "header = axis, target_mm, -, 1+, 1-\nwhere.axis = X\nunit.actual = mm\n");
    fuzz_suite(data, size, "dimensions", "");
    return 0;
}
