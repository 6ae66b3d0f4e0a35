#include "cli/batch.h"

#include "cli/progress.h"
#include "cli/terminal.h"
#include "engine/base/utf8.h"
#include "reports/console.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 2, CHUNK = 4096 };

typedef struct {
    const char *path;
    pid_t process;
    int captures[STREAMS];
    Text *printed[STREAMS]; /* on standard output and on standard error */
    bool done;
    Status status;
} Task;

static void fail_task(Task *task, const Error *error)
{
    text_add(task->printed[1], "%s\n", error_message(task->printed[1]->arena, error));
    task->status = STATUS_ERROR;
    task->done = true;
}

/* No campaign may overwrite the reports or the inputs of another. */
static Task *prepare(Arena *arena, Strings paths, RunRequest *request)
{
    Task *tasks = NEW_ARRAY(arena, Task, paths.count);
    NameIndex names = {0};
    for (size_t i = 0; i < paths.count; i++) {
        tasks[i] = (Task){.path = paths.items[i],
                          .captures = {-1, -1},
                          .printed = {text_create(arena), text_create(arena)}};
        size_t known = names.names.count;
        Error error;
        if (name_index_add(arena, &names, path_stem(arena, paths.items[i])) < known) {
            error_set(&error, (Place){paths.items[i], 0},
                      "an earlier campaign has the same name, and this one would overwrite its "
                      "reports; rename it, or run it with another --out");
            fail_task(&tasks[i], &error);
        }
        Arena *scratch = arena_create();
        Plan plan;
        campaign_load(scratch, paths.items[i], request->overrides, &plan,
                      &(Faults){.arena = scratch});
        plan_add_inputs(arena, &plan, &request->inputs);
        arena_destroy(scratch);
    }
    return tasks;
}

static void collect(Task *task)
{
    for (size_t k = 0; k < STREAMS && task->captures[k] >= 0; k++) {
        char chunk[CHUNK];
        ssize_t size;
        for (off_t at = 0; (size = pread(task->captures[k], chunk, sizeof chunk, at)) > 0;
             at += size) {
            text_add_bytes(task->printed[k], chunk, (size_t)size);
        }
        close(task->captures[k]);
    }
    task->done = true;
}

static bool start(Task *task, const RunRequest *request)
{
    task->captures[0] = memfd_create("output", MFD_CLOEXEC);
    task->captures[1] = task->captures[0] < 0 ? -1 : memfd_create("errors", MFD_CLOEXEC);
    fflush(stdout);
    task->process = task->captures[1] < 0 ? -1 : fork();
    if (task->process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        dup2(task->captures[0], STDOUT_FILENO);
        dup2(task->captures[1], STDERR_FILENO);
        Status status = campaign_run(task->path, request);
        _exit(fflush(stdout) == 0 ? (int)status : STATUS_ERROR);
    }
    if (task->process < 0) {
        Error error;
        error_set(&error, (Place){task->path, 0}, "cannot start a process: %s; use fewer --jobs",
                  strerror(errno));
        collect(task);
        fail_task(task, &error);
    }
    return task->process > 0;
}

/* Waits for one of the tasks to end. False if it was some other child that did. */
static bool await_one(Task *tasks, size_t count)
{
    int status = 0;
    pid_t process = wait(&status);
    for (Task *task = tasks; task < tasks + count; task++) {
        if (!task->done && (task->process == process || (process < 0 && errno == ECHILD))) {
            collect(task);
            task->status = (Status)WEXITSTATUS(status);
            if (process < 0 || !WIFEXITED(status)) {
                Error error;
                error_set(
                    &error, (Place){task->path, 0},
                    "the run was ended by a signal (%s); run this campaign by itself to see why",
                    strsignal(WTERMSIG(status)));
                fail_task(task, &error);
            }
            return true;
        }
    }
    return false;
}

static Status summarise(Arena *arena, const Task *tasks, size_t count, const RunRequest *request)
{
    size_t with[VERDICT_ERROR + 1] = {0};
    Verdict worst = VERDICT_PASS;
    Text *out = text_create(arena);
    text_add(out, "Summary\n");
    for (size_t i = 0; i < count; i++) {
        Verdict verdict = verdict_of_status(tasks[i].status);
        with[verdict]++;
        worst = verdict > worst ? verdict : worst;
        text_add(out, "  %s %s\n", console_verdict(arena, verdict, request->colour),
                 utf8_clean(arena, tasks[i].path));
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
    Task *tasks = prepare(arena, paths, request);
    Progress *progress = progress_start(arena, !request->destination.quiet);
    signal(SIGCHLD, SIG_DFL);
    for (size_t started = 0, running = 0, shown = 0; shown < paths.count;) {
        for (; started < paths.count && running < jobs; started++) {
            running += !tasks[started].done && start(&tasks[started], request);
        }
        progress_show(progress, arena_printf(arena, "%zu of %zu campaigns done", started - running,
                                             paths.count));
        running -= running && await_one(tasks + shown, started - shown);
        progress_show(progress, NULL);
        for (; shown < started && tasks[shown].done; shown++) {
            fputs(tasks[shown].printed[1]->data, stderr);
            printf("%s%s", tasks[shown].printed[0]->data,
                   tasks[shown].printed[0]->length ? "\n" : "");
            fflush(stdout);
        }
    }
    return summarise(arena, tasks, paths.count, request);
}
