/* X3P, SDF and Dektak files. */
#include "suites/cubic/inputs.h"
#include "tests/fuzz/support.h"

static const ColumnSpec TRACE_COLUMNS[] = {
    {"x", COLUMN_NUMBER, .unit = "mm"}, {"z", COLUMN_NUMBER, .unit = "um"}, {0}};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena *arena = arena_create();
    bool is_xml = size && data[0] == '<';
    Source source = is_xml ? fuzz_zip(arena, data, size, "main.xml,valid.bin,data.bin")
                           : (Source){"fuzz", size ? (const char *)data : "", size};
    fuzz_table(&source, size && data[0] == 'S' ? TRACE_COLUMNS : SURFACE_COLUMNS);
    arena_destroy(arena);
    return 0;
}
