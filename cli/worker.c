#include "cli/worker.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHUNK = 4096 };

typedef struct {
    const Plan *plan;
} Order;

static _Noreturn void serve(const Worker *worker, int line, RunRequest request)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(worker->captures[OUTPUT], STDOUT_FILENO);
    dup2(worker->captures[COMPLAINTS], STDERR_FILENO);
    Arena *arena = arena_create();
    request.destination.gnuplot = gnuplot_create(arena);
    for (Order order; read(line, &order, sizeof order) == sizeof order;) {
        Status status = campaign_run(order.plan, &request);
        if (fflush(stdout) != 0 || write(line, &status, sizeof status) != sizeof status) {
            break;
        }
    }
    arena_destroy(arena);
    _exit(0);
}

static void close_if_open(int file)
{
    if (file >= 0) {
        close(file);
    }
}

static void forget(Worker *worker)
{
    close_if_open(worker->line);
    close_if_open(worker->captures[OUTPUT]);
    close_if_open(worker->captures[COMPLAINTS]);
    *worker = (Worker){0};
}

static bool start(Worker *worker, const RunRequest *request, Error *error)
{
    int ends[2] = {-1, -1};
    worker->captures[OUTPUT] = memfd_create("output", MFD_CLOEXEC);
    worker->captures[COMPLAINTS] = memfd_create("errors", MFD_CLOEXEC);
    bool ready = worker->captures[OUTPUT] >= 0 && worker->captures[COMPLAINTS] >= 0 &&
                 socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0;
    fflush(stdout);
    worker->line = ends[0];
    worker->process = ready ? fork() : -1;
    if (worker->process == 0) {
        close(worker->line);
        serve(worker, ends[1], *request);
    }
    int cause = errno;
    close_if_open(ends[1]);
    if (worker->process < 0) {
        forget(worker);
        return FAIL(error, NOWHERE, "cannot start a process: %s; use fewer --jobs",
                    strerror(cause));
    }
    return true;
}

bool worker_give(Worker *worker, const Plan *plan, const RunRequest *request, Error *error)
{
    if (!worker->process && !start(worker, request, error)) {
        return false;
    }
    /* If it is gone, worker_collect says so. */
    send(worker->line, &(Order){plan}, sizeof(Order), MSG_NOSIGNAL);
    return true;
}

static void drain(int capture, Text *printed)
{
    char chunk[CHUNK];
    ssize_t size;
    for (off_t at = 0; (size = pread(capture, chunk, sizeof chunk, at)) > 0; at += size) {
        text_add_bytes(printed, chunk, (size_t)size);
    }
    if (ftruncate(capture, 0) == 0) {
        lseek(capture, 0, SEEK_SET);
    }
}

bool worker_collect(Worker *worker, Status *status, Text *printed[STREAMS], Error *error)
{
    bool answered = read(worker->line, status, sizeof *status) == sizeof *status;
    for (size_t k = 0; k < STREAMS; k++) {
        drain(worker->captures[k], printed[k]);
    }
    if (answered) {
        return true;
    }
    *status = STATUS_ERROR;
    int end = worker_dismiss(worker);
    return WIFEXITED(end) ||
           FAIL(error, NOWHERE,
                "the run was ended by a signal (%s); run this campaign by itself to see why",
                strsignal(WTERMSIG(end)));
}

/* Closing the line would not do, as later workers hold copies of it. */
int worker_dismiss(Worker *worker)
{
    int end = 0;
    if (worker->process) {
        shutdown(worker->line, SHUT_WR);
        waitpid(worker->process, &end, 0);
        forget(worker);
    }
    return end;
}
