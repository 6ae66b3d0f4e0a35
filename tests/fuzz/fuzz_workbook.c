#include "suites/thermal/readings.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena *arena = arena_create();
    Source zip = fuzz_zip(
        arena, data, size,
        "xl/workbook.xml,xl/_rels/workbook.xml.rels,xl/styles.xml,xl/sharedStrings.xml,xl/s.xml");
    fuzz_table(&zip, LOG_COLUMNS);
    arena_destroy(arena);
    return 0;
}
