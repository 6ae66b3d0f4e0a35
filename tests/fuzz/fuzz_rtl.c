#include "suites/positioning/columns.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text *text = text_create(arena_create());
    text_add(text, "HEADER::\r\n");
    text_add_bytes(text, size ? data : (const uint8_t *)"", size);
    fuzz_table(&(Source){"fuzz.rtl", text->data, text->length}, POSITIONING_COLUMNS);
    arena_destroy(text->arena);
    return 0;
}
