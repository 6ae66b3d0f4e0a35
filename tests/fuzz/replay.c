/* Runs a fuzz target once on each file named, without libFuzzer. */
#include "tests/fuzz/support.h"

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        Arena *arena = arena_create();
        Source input;
        Error error;
        must(source_load(arena, &(Source){.path = argv[i]}, SIZE_MAX, &input, &error), argv[i]);
        LLVMFuzzerTestOneInput((const uint8_t *)input.memory, input.size);
        arena_destroy(arena);
    }
    return argc < 2;
}
