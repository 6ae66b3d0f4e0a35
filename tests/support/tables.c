#include "tests/support/tables.h"

#include "engine/campaign/reading.h"
#include "engine/input/read.h"
#include "suites/suites.h"

const TestRecord *run_on(const char *suite, const char *text, const char *keys)
{
    put_file("d", text);
    return run_ok(suite, format("data = d\n%s", keys));
}

const char *refusal_of(const char *suite, const char *text, const char *keys)
{
    put_file("d", text);
    return refusal(suite, format("data = d\n%s", keys));
}

Table table_of(const char *suite, const char *file_key, const char *keys)
{
    put_campaign(format("[test t]\nsuite = %s\n%s = d\n%s\n", suite, file_key, keys));
    Faults faults = {.arena = arena};
    Plan plan;
    plan_load(arena, &(PlanRequest){.path = "c.ini", .suites = suites_schemas(arena, ALL_SUITES)},
              &plan, &faults);
    ck_assert_msg(!faults.messages.count, "%s", text_join(arena, faults.messages, "\n"));
    const TestPlan *test = &plan.tests.items[0];
    const KeySpec *file = schema_key(test->schema, file_key);
    TableOptions options = reading_options(arena, test->schema, test->section, file);
    Table table;
    Error error;
    ck_assert_msg(
        table_read(arena, &(Source){.path = "d"}, file->columns, &options, &table, &error), "%s",
        error.text);
    return table;
}
