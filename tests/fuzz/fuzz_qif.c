#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_suite(data, size, "dimensions", "unit.measured = mm\n");
    return 0;
}
