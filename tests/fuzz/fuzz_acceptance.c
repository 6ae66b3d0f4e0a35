/* Sheets, lines, plates, circles and spheres, through to their results. */
#include "tests/fuzz/support.h"

#define TABLE "pivot = 0, 0, 0 mm\nkinematics = table-"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_suite(data, size, "checklist", "");
    fuzz_suite(data, size, "straightness", "window = 2 mm\n");
    fuzz_suite(data, size, "circular", "radius = 9 mm\n");
    fuzz_suite_key(data, size, "circular", "trace", NULL, "radius = 9 mm\n");
    fuzz_suite_key(data, size, "flatness", "points", NULL, "");
    fuzz_suite_key(data, size, "flatness", "lines", NULL, "step = 1 in\n");
    fuzz_suite_key(data, size, "rotary", "centres", NULL, TABLE "a-c\n");
    fuzz_suite_key(data, size, "rotary", "touches", NULL, TABLE "c\n");
    return 0;
}
