#include "cli/campaign.h"

#include "cli/progress.h"
#include "cli/terminal.h"
#include "engine/history/trends.h"
#include "engine/record/json.h"
#include "engine/run/handover.h"
#include "engine/run/runner.h"
#include "reports/console.h"
#include "suites/suites.h"

typedef struct {
    Arena *arena;
    const RunRequest *request;
    const Plan *plan;
    FileIds inputs;
    const History *history;
    Progress *progress;
    Outcome outcome;
} Job;

bool campaign_load(Arena *arena, const char *path, Strings overrides, Plan *plan, Faults *faults)
{
    return plan_load(arena,
                     &(PlanRequest){.path = path,
                                    .suites = suites_schemas(arena, ALL_SUITES),
                                    .overrides = overrides},
                     plan, faults);
}

static void show_test(void *context, const char *test)
{
    const Job *job = context;
    progress_show(job->progress, arena_printf(job->arena, "Evaluating %s", test));
}

static bool find_baseline(void *context, const Record *record, const Record **baseline,
                          Error *error)
{
    const Job *job = context;
    return !job->history || history_baseline(job->history, record, baseline, error);
}

static bool open_history(Job *job, FileIds *inputs, Error *error)
{
    job->history = history_open(job->arena, job->request->history, true, error);
    file_ids_add(job->arena, inputs, job->request->history);
    return job->history != NULL;
}

static bool evaluate(Job *job, Error *error)
{
    Arena *arena = job->arena;
    const RunRequest *request = job->request;
    RunOptions options = {.suites = ALL_SUITES,
                          .folder = request->destination.folder,
                          .only = request->only,
                          .baseline = request->baseline,
                          .now = request->now,
                          .starting = show_test,
                          .find_baseline = find_baseline,
                          .context = job};
    for (size_t i = 0; i < request->inputs.count; i++) {
        LIST_PUSH(arena, &options.inputs, request->inputs.items[i]);
    }
    plan_add_inputs(arena, job->plan, &options.inputs);
    job->progress = progress_start(arena, !request->destination.quiet);
    bool evaluated =
        (!request->history || open_history(job, &options.inputs, error)) &&
        outputs_check(arena, &request->destination, job->plan->name, &options.inputs, error) &&
        runner_run(arena, job->plan, &options, &job->outcome, error);
    progress_show(job->progress, NULL);
    job->inputs = options.inputs;
    return evaluated;
}

static bool hand_over(Job *job)
{
    Arena *arena = job->arena;
    const Destination *destination = &job->request->destination;
    Receipt receipt =
        handover_make(arena, &(Handover){destination->folder, &job->outcome.record, &job->inputs,
                                         outputs_earlier(arena, destination, job->plan->name),
                                         job->outcome.drafts});
    complain_all(receipt.failures);
    for (size_t i = 0; !destination->quiet && i < receipt.kept.count; i++) {
        printf("Kept the signed report of an earlier run as %s\n", receipt.kept.items[i]);
    }
    for (size_t i = 0; !destination->quiet && i < receipt.written.count; i++) {
        printf("Wrote %s\n", receipt.written.items[i]);
    }
    return !receipt.failures.count;
}

/* A history that cannot be written does not keep the reports from the user. */
static Status report(Job *job)
{
    Arena *arena = job->arena;
    const Destination *destination = &job->request->destination;
    Record *record = &job->outcome.record;
    Evidence evidence = job->history || destination->formats[FORMAT_PDF]
                            ? evidence_gather(arena, record, job->plan->folder)
                            : (Evidence){0};
    Error error;
    complain_all(job->outcome.messages);
    bool has_trends = !job->history || trends_add(job->history, record, &error);
    const char *json = record_to_json(arena, record)->data;
    bool stored =
        has_trends && (!job->history || history_add(job->history, record, json, &evidence, &error));
    if (!stored) {
        complain(arena, &error);
    }
    if (!destination->quiet) {
        fputs(console_render(arena, record, job->request->colour)->data, stdout);
    }
    bool drafted =
        outputs_draft(arena, destination, job->plan->name, record,
                      &(Enclosures){source_from_text("", json), evidence, .is_final = false},
                      &job->outcome.drafts);
    return hand_over(job) && drafted && stored ? status_of(record->verdict) : STATUS_ERROR;
}

Status campaign_run(const Plan *plan, const RunRequest *request)
{
    Job job = {.arena = arena_create(), .request = request, .plan = plan};
    if (request->destination.formats[FORMAT_PDF]) {
        gnuplot_warm_up(request->destination.gnuplot);
    }
    Error error;
    Status status = evaluate(&job, &error) ? report(&job) : complain(job.arena, &error);
    arena_destroy(job.arena);
    return status;
}
