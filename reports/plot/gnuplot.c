#include "reports/plot/gnuplot.h"

#include "engine/base/number.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define WITHOUT_PDF "or leave pdf out of --format"

enum { TO_INPUT, FROM_OUTPUT, FROM_ERRORS, PIPES };
enum { PIPE_BYTES = 1 << 20, CHUNK = 1 << 16, NOT_STARTED = 127, MOST_OUTPUT = 1 << 29 };

static const unsigned char TERMINAL_SCRIPT[] = {
#include "terminal.lua.inc"
};

struct Gnuplot {
    pid_t process;
    bool has_served;
    struct pollfd pipes[PIPES];
    const Text *script; /* while one is being drawn */
    size_t sent;
    Text *received[PIPES];
};

static void close_pipe(Gnuplot *gnuplot, size_t which)
{
    if (gnuplot->pipes[which].fd >= 0) {
        close(gnuplot->pipes[which].fd);
        gnuplot->pipes[which].fd = -1;
    }
}

/* Returns the process's wait status. */
static int stop(Gnuplot *gnuplot)
{
    int status = 0;
    gnuplot->script = NULL;
    gnuplot->has_served = false;
    for (size_t i = 0; i < PIPES; i++) {
        close_pipe(gnuplot, i);
    }
    if (gnuplot->process > 0) {
        kill(-gnuplot->process, SIGKILL);
        waitpid(gnuplot->process, &status, 0);
        gnuplot->process = 0;
    }
    return status;
}

static void release(void *gnuplot)
{
    stop(gnuplot);
}

/* Reading its script as a file makes gnuplot stop at the first error, where it would otherwise
 * go on and run the data lines as commands. */
static _Noreturn void become_gnuplot(const int theirs[PIPES + 1])
{
    int files[PIPES + 1];
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int i = 0; i <= PIPES; i++) {
        files[i] = fcntl(theirs[i], F_DUPFD_CLOEXEC, PIPES + 1);
    }
    for (int i = 0; i <= PIPES; i++) {
        dup2(files[i], i);
    }
    execlp("gnuplot", "gnuplot", "-d", "/dev/stdin", (char *)NULL);
    _exit(NOT_STARTED);
}

static void send_some(Gnuplot *gnuplot)
{
    const Text *script = gnuplot->script;
    struct sigaction before;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &before);
    ssize_t sent = write(gnuplot->pipes[TO_INPUT].fd, script->data + gnuplot->sent,
                         script->length - gnuplot->sent);
    bool broken = sent < 0 && errno != EAGAIN && errno != EINTR;
    sigaction(SIGPIPE, &before, NULL);
    gnuplot->sent += sent > 0 ? (size_t)sent : 0;
    gnuplot->pipes[TO_INPUT].events = gnuplot->sent < script->length ? POLLOUT : 0;
    if (broken) {
        close_pipe(gnuplot, TO_INPUT);
    }
}

static bool open_pipes(Gnuplot *gnuplot, int theirs[PIPES + 1])
{
    for (size_t i = 0; i < PIPES; i++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0) {
            return false;
        }
        theirs[i] = ends[i != TO_INPUT];
        gnuplot->pipes[i] =
            (struct pollfd){ends[i == TO_INPUT], i == TO_INPUT ? POLLOUT : POLLIN, 0};
        fcntl(gnuplot->pipes[i].fd, F_SETFL, O_NONBLOCK);
        fcntl(ends[0], F_SETPIPE_SZ,
              i == FROM_ERRORS ? CHUNK : PIPE_BYTES); /* lets it work unattended */
    }
    theirs[PIPES] = memfd_create("terminal.lua", MFD_CLOEXEC);
    return theirs[PIPES] >= 0 &&
           write(theirs[PIPES], TERMINAL_SCRIPT, sizeof TERMINAL_SCRIPT) == sizeof TERMINAL_SCRIPT;
}

/* After a plain fork, every page that this process wrote to would cost it a fault. posix_spawn
 * cannot ask for the child's death with its parent's. */
static pid_t spawn(const int theirs[PIPES + 1])
{
    pid_t process = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
    if (process == 0) {
        become_gnuplot(theirs); /* NOLINT(clang-analyzer-unix.Vfork): it makes only system calls */
    }
    return process;
}

Gnuplot *gnuplot_create(Arena *arena)
{
    Gnuplot *gnuplot = NEW(arena, Gnuplot);
    *gnuplot = (Gnuplot){.pipes = {{.fd = -1}, {.fd = -1}, {.fd = -1}}};
    arena_defer(arena, release, gnuplot);
    return gnuplot;
}

static bool start(Gnuplot *gnuplot, Error *error)
{
    if (gnuplot->process > 0) {
        return true;
    }
    int theirs[PIPES + 1] = {-1, -1, -1, -1};
    gnuplot->process = open_pipes(gnuplot, theirs) ? spawn(theirs) : -1;
    int cause = errno;
    for (size_t i = 0; i <= PIPES && theirs[i] >= 0; i++) {
        close(theirs[i]);
    }
    if (gnuplot->process < 0) {
        stop(gnuplot);
        return FAIL(error, NOWHERE,
                    "cannot start gnuplot: %s; try again with less running, " WITHOUT_PDF,
                    strerror(cause));
    }

    return true;
}

void gnuplot_warm_up(Gnuplot *gnuplot)
{
    start(gnuplot, NULL);
}

/* What it has yet to print would otherwise go into the next report. */
static void stop_if_drawing(void *argument)
{
    Gnuplot *gnuplot = argument;
    if (gnuplot->script) {
        stop(gnuplot);
    }
}

bool gnuplot_draw(Gnuplot *gnuplot, Arena *arena, const Text *script, Error *error)
{
    if (!start(gnuplot, error)) {
        return false;
    }
    gnuplot->script = script;
    gnuplot->sent = 0;
    gnuplot->received[FROM_OUTPUT] = text_create(arena);
    gnuplot->received[FROM_ERRORS] = text_create(arena);
    arena_defer(arena, stop_if_drawing, gnuplot);
    send_some(gnuplot);
    return true;
}

static void receive_some(Gnuplot *gnuplot, size_t which)
{
    char chunk[CHUNK];
    ssize_t size = read(gnuplot->pipes[which].fd, chunk, sizeof chunk);
    if (size > 0 && gnuplot->received[which]->length < MOST_OUTPUT) {
        text_add_bytes(gnuplot->received[which], chunk, (size_t)size);
    } else if (size >= 0 || (errno != EAGAIN && errno != EINTR)) {
        close_pipe(gnuplot, which);
    }
}

static double patience(void)
{
    const char *text = getenv("AXISCERT_PLOT_TIMEOUT");
    double seconds;
    return text && number_parse(text, &seconds) && seconds > 0 && seconds < 1e6 ? seconds : 15;
}

static bool has_finished(const Gnuplot *gnuplot)
{
    static const char marker[] = GNUPLOT_FINISHED "\n";
    const Text *output = gnuplot->received[FROM_OUTPUT];
    return output->length >= strlen(marker) &&
           strcmp(output->data + output->length - strlen(marker), marker) == 0;
}

/* False if gnuplot falls silent. */
static bool exchange(Gnuplot *gnuplot)
{
    while (!has_finished(gnuplot) &&
           (gnuplot->pipes[FROM_OUTPUT].fd >= 0 || gnuplot->pipes[FROM_ERRORS].fd >= 0)) {
        int ready = poll(gnuplot->pipes, PIPES, (int)(1000 * patience()));
        if (ready == 0 || (ready < 0 && errno != EINTR)) {
            return false;
        }
        for (size_t i = 0; ready > 0 && i < PIPES; i++) {
            if (gnuplot->pipes[i].revents & POLLERR) {
                close_pipe(gnuplot, i);
            } else if (gnuplot->pipes[i].revents && i == TO_INPUT) {
                send_some(gnuplot);
            } else if (gnuplot->pipes[i].revents) {
                receive_some(gnuplot, i);
            }
        }
    }
    return true;
}

Text *gnuplot_finish(Gnuplot *gnuplot, Error *error)
{
    bool answered = exchange(gnuplot);
    if (answered && !has_finished(gnuplot) &&
        gnuplot->has_served) { /* a limit on its time, perhaps */
        const Text *script = gnuplot->script;
        stop(gnuplot);
        return gnuplot_draw(gnuplot, gnuplot->received[FROM_OUTPUT]->arena, script, error)
                   ? gnuplot_finish(gnuplot, error)
                   : NULL;
    }
    if (has_finished(gnuplot)) {
        gnuplot->has_served = true;
        gnuplot->script = NULL;
        return gnuplot->received[FROM_OUTPUT];
    }
    int status = stop(gnuplot);
    const char *complaint = text_trim(gnuplot->received[FROM_ERRORS]->data);
    const char *last_line = strrchr(complaint, '\n');

    if (!answered) {
        error_set(
            error, NOWHERE,
            "gnuplot did not answer for %g s and was stopped; check that it works, " WITHOUT_PDF,
            patience());
    } else if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_STARTED) {
        error_set(error, NOWHERE,
                  "gnuplot was not found; install the package gnuplot-nox, " WITHOUT_PDF);
    } else {
        error_set(error, NOWHERE,
                  "gnuplot stopped before the plots were drawn (%.300s); install gnuplot 5.4 or "
                  "later with Lua, " WITHOUT_PDF,
                  last_line    ? last_line + 1
                  : *complaint ? complaint
                               : "no message");
    }
    return NULL;
}
