#include "cli/campaign.h"

#include "cli/terminal.h"
#include "engine/base/path.h"
#include "engine/run/runner.h"
#include "reports/console.h"
#include "suites/suites.h"

static bool check_outputs(Arena *arena, const Plan *plan, const RunRequest *request, Strings inputs,
                          Error *error)
{
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        if (request->formats[format] &&
            !runner_may_write(inputs, output_path(arena, request->folder, plan->name, format),
                              error)) {
            return false;
        }
    }
    return true;
}

static void announce(const RunRequest *request, const char *path)
{
    if (!request->quiet) {
        printf("Wrote %s\n", path);
    }
}

/* One report that cannot be written does not keep the others from the user. */
static bool write_reports(Arena *arena, const Record *record, const Enclosures *enclosures,
                          const RunRequest *request)
{
    for (size_t t = 0; t < record->tests.count; t++) {
        const FileRecords *outputs = &record->tests.items[t]->outputs;
        for (size_t i = 0; i < outputs->count; i++) {
            announce(request, path_join(arena, request->folder, outputs->items[i]->path));
        }
    }
    bool written = true;
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        const char *path = output_path(arena, request->folder, record->campaign.name, format);
        Error error;
        if (request->formats[format] &&
            output_write(arena, record, enclosures, format, path, &error)) {
            announce(request, path);
        } else if (request->formats[format]) {
            written = false;
            complain(arena, &error);
        }
    }
    return written;
}

static Status run_plan(Arena *arena, const Plan *plan, const RunRequest *request)
{
    RunOptions options = {.suites = ALL_SUITES,
                          .folder = request->folder,
                          .inputs = plan_input_paths(arena, plan),
                          .only = request->only,
                          .now = request->now};
    Outcome outcome;
    Error error;
    if (!check_outputs(arena, plan, request, options.inputs, &error) ||
        !runner_run(arena, plan, &options, &outcome, &error)) {
        return complain(arena, &error);
    }
    complain_all(outcome.messages);
    if (!request->quiet) {
        fputs(console_render(arena, &outcome.record, request->colour)->data, stdout);
    }
    return write_reports(arena, &outcome.record, &(Enclosures){0}, request)
               ? status_of(outcome.record.verdict)
               : STATUS_ERROR;
}

Status campaign_run(const char *path, const RunRequest *request)
{
    Arena *arena = arena_create();
    Faults faults = {.arena = arena};
    Plan plan;
    bool valid = plan_load(arena, &(Source){.path = path}, request->overrides,
                           suites_schemas(arena, ALL_SUITES), &plan, &faults);
    Status status = valid ? run_plan(arena, &plan, request) : complain_all(faults.messages);
    arena_destroy(arena);
    return status;
}
