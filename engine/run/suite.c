#include "engine/run/suite.h"

#include "engine/base/names.h"

const SuiteDescriptor *suites_find(const SuiteDescriptor *const *suites, const char *name)
{
    while (*suites && !name_equal((*suites)->schema.name, name)) {
        suites++;
    }
    return *suites;
}

Schemas suites_schemas(Arena *arena, const SuiteDescriptor *const *suites)
{
    Schemas schemas = {0};
    for (; *suites; suites++) {
        LIST_PUSH(arena, &schemas, &(*suites)->schema);
    }
    return schemas;
}
