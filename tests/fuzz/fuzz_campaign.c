#include "engine/campaign/plan.h"
#include "suites/suites.h"
#include "tests/fuzz/support.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena *arena = arena_create();
    Source text = {"fuzz.ini", arena_copy(arena, data, size), size};
    /* An include could name any file on this computer. */
    if (!strcasestr(text.memory, "include") && strlen(text.memory) == size) {
        Faults faults = {.arena = arena};
        Plan plan;
        bool valid = plan_load(arena,
                               &(PlanRequest){.path = text.path,
                                              .suites = suites_schemas(arena, ALL_SUITES),
                                              .memory_files = {&text, 1, 1}},
                               &plan, &faults);
        must(valid == !faults.messages.count && (!valid || plan.tests.count),
             "a plan has tests or faults");
        for (size_t i = 0; i < faults.messages.count; i++) {
            must(strstr(faults.messages.items[i], "; ") || strlen(faults.messages.items[i]) > 1000,
                 faults.messages.items[i]);
        }
    }
    arena_destroy(arena);
    return 0;
}
