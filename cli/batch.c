#include "cli/batch.h"

#include "cli/progress.h"
#include "cli/terminal.h"
#include "cli/worker.h"
#include "engine/base/utf8.h"
#include "reports/console.h"

#include <poll.h>
#include <signal.h>

typedef struct {
    const char *path;
    Plan plan;
    Text *printed[STREAMS];
    bool done;
    Status status;
} Item;

typedef struct {
    size_t count;
    Worker *workers;
    Item **items;         /* that each is running, or NULL */
    struct pollfd *lines; /* of those that are running one */
    size_t busy;
} Crew;

static void fail_item(Item *item, const char *message)
{
    text_add(item->printed[COMPLAINTS], "%s\n", message);
    item->status = STATUS_ERROR;
    item->done = true;
}

static void blame_item(Item *item, Error *error)
{
    error_locate(error, (Place){item->path, 0});
    fail_item(item, error_message(item->printed[COMPLAINTS]->arena, error));
}

/* No campaign may overwrite the reports or the inputs of another. */
static Item *load_items(Arena *arena, Strings paths, RunRequest *request)
{
    Item *items = NEW_ARRAY(arena, Item, paths.count);
    NameIndex names = {0};
    for (size_t i = 0; i < paths.count; i++) {
        Item *item = &items[i];
        *item = (Item){.path = paths.items[i], .printed = {text_create(arena), text_create(arena)}};
        Faults faults = {.arena = arena};
        campaign_load(arena, item->path, request->overrides, &item->plan, &faults);
        plan_add_inputs(arena, &item->plan, &request->inputs);
        size_t known = names.names.count;
        if (name_index_add(arena, &names, path_stem(arena, item->path)) < known) {
            Error error;
            error_set(&error, NOWHERE,
                      "an earlier campaign has the same name, and this one would overwrite its "
                      "reports; rename it, or run it with another --out");
            blame_item(item, &error);
        } else if (faults.messages.count) {
            fail_item(item, text_join(arena, faults.messages, "\n"));
        }
    }
    return items;
}

/* One of the crew must be free. */
static void give(Crew *crew, Item *item, const RunRequest *request)
{
    size_t k = 0;
    while (crew->items[k]) {
        k++;
    }
    Error error;
    if (worker_give(&crew->workers[k], &item->plan, request, &error)) {
        crew->items[k] = item;
        crew->busy++;
    } else {
        blame_item(item, &error);
    }
}

/* Waits until one of the crew at least is free again. */
static void collect(Crew *crew)
{
    for (size_t k = 0; k < crew->count; k++) {
        crew->lines[k] = (struct pollfd){crew->items[k] ? crew->workers[k].line : -1, POLLIN, 0};
    }
    poll(crew->lines, crew->count, crew->busy ? -1 : 0);
    for (size_t k = 0; k < crew->count; k++) {
        Item *item = crew->items[k];
        if (!item || !crew->lines[k].revents) {
            continue;
        }
        Error error;
        if (!worker_collect(&crew->workers[k], &item->status, item->printed, &error)) {
            blame_item(item, &error);
        }
        item->done = true;
        crew->items[k] = NULL;
        crew->busy--;
    }
}

static void show(const Item *item)
{
    fputs(item->printed[COMPLAINTS]->data, stderr);
    printf("%s%s", item->printed[OUTPUT]->data, item->printed[OUTPUT]->length ? "\n" : "");
    fflush(stdout);
}

static Status summarise(Arena *arena, const Item *items, size_t count, const RunRequest *request)
{
    size_t with[VERDICT_ERROR + 1] = {0};
    Verdict worst = VERDICT_PASS;
    Text *out = text_create(arena);
    text_add(out, "Summary\n");
    for (size_t i = 0; i < count; i++) {
        Verdict verdict = verdict_of_status(items[i].status);
        with[verdict]++;
        worst = verdict > worst ? verdict : worst;
        text_add(out, "  %s %s\n", console_verdict(arena, verdict, request->colour),
                 utf8_clean(arena, items[i].path));
    }
    text_add(out, "%zu campaigns: %zu pass, %zu fail, %zu inconclusive, %zu in error\n", count,
             with[VERDICT_PASS], with[VERDICT_FAIL], with[VERDICT_INCONCLUSIVE],
             with[VERDICT_ERROR]);
    if (!request->destination.quiet) {
        fputs(out->data, stdout);
    }
    return status_of(worst);
}

Status batch_run(Arena *arena, Strings paths, RunRequest *request, size_t jobs)
{
    Item *items = load_items(arena, paths, request);
    Crew crew = {jobs, NEW_ARRAY(arena, Worker, jobs), NEW_ARRAY(arena, Item *, jobs),
                 NEW_ARRAY(arena, struct pollfd, jobs), 0};
    Progress *progress = progress_start(arena, !request->destination.quiet);
    signal(SIGCHLD, SIG_DFL);
    for (size_t started = 0, shown = 0; shown < paths.count;) {
        for (; started < paths.count && crew.busy < jobs; started++) {
            if (!items[started].done) {
                give(&crew, &items[started], request);
            }
        }
        progress_show(progress, arena_printf(arena, "%zu of %zu campaigns done",
                                             started - crew.busy, paths.count));
        collect(&crew);
        progress_show(progress, NULL);
        for (; shown < started && items[shown].done; shown++) {
            show(&items[shown]);
        }
    }
    for (size_t k = 0; k < jobs; k++) {
        worker_dismiss(&crew.workers[k]);
    }
    return summarise(arena, items, paths.count, request);
}
