#include "suites/positioning/columns.h"
#include "suites/thermal/readings.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena *arena = arena_create();
    Source zip = fuzz_zip(arena, data, size, "content.xml");
    fuzz_table(&zip, LOG_COLUMNS);
    fuzz_table(&zip, POSITIONING_COLUMNS);
    arena_destroy(arena);
    return 0;
}
