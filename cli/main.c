#include "cli/commands.h"
#include "cli/terminal.h"
#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/pages.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MOST_OPEN_FILES = 16 * MAX_TESTS };

static const Command *const COMMANDS[] = {&RUN_COMMAND,     &PREPARE_COMMAND, &CHECK_COMMAND,
                                          &INSPECT_COMMAND, &SUITES_COMMAND,  &INIT_COMMAND,
                                          &HISTORY_COMMAND, &SIGN_COMMAND,    &VERIFY_COMMAND};

static void print_overview(FILE *out)
{
    fputs("axiscert judges a machine tool's measurements against tolerances, compensates\n"
          "part programs, and writes a PDF acceptance report.\n\nUsage:\n",
          out);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        fprintf(out, "  axiscert %-7s %-17s %s\n", COMMANDS[i]->name, COMMANDS[i]->arguments,
                COMMANDS[i]->summary);
    }
    fputs("  axiscert COMMAND --help\n  axiscert --version\n\nTo start:\n  axiscert init thermal "
          "my-test\n  axiscert run my-test/thermal.ini\n\nOr, from a file of your own:\n  axiscert "
          "inspect readings.xlsx\n\n"
          "Exit status: 0 pass, 1 fail, 2 error, 3 inconclusive.\n",
          out);
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static Status run_command(Arena *arena, const Command *command, int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (is_help(argv[i])) {
            printf("Usage: axiscert %s %s [OPTION...]\n\n%s", command->name, command->arguments,
                   command->details);
            return STATUS_PASS;
        }
    }
    return command->run(arena, argc, argv);
}

static Status dispatch(Arena *arena, int argc, char **argv)
{
    if (argc < 2 || is_help(argv[1]) || strcmp(argv[1], "help") == 0) {
        print_overview(argc < 2 ? stderr : stdout);
        return argc < 2 ? STATUS_ERROR : STATUS_PASS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("axiscert " AXISCERT_VERSION);
        return STATUS_PASS;
    }
    Strings names = {0};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(argv[1], COMMANDS[i]->name) == 0) {
            return run_command(arena, COMMANDS[i], argc - 1, argv + 1);
        }
        LIST_PUSH(arena, &names, COMMANDS[i]->name);
    }
    Error error;
    error_set(&error, NOWHERE, "there is no command '%.80s'; %s", argv[1],
              name_suggestion(arena, argv[1], names));
    return complain(arena, &error);
}

/* Every output of a campaign stays open until all are ready. */
static void allow_many_files(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < MOST_OPEN_FILES) {
        limit.rlim_cur = limit.rlim_max < MOST_OPEN_FILES ? limit.rlim_max : MOST_OPEN_FILES;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

/* A closed standard stream's number would go to the next file or pipe, and our messages with it.
 * Writing to one still fails. */
static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
}

int main(int argc, char **argv)
{
    occupy_closed_streams();
    /* A file size limit and a closed pipe are then write errors, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    allow_many_files();
    pages_tune_heap();
    Arena *arena = arena_create();
    Status status = dispatch(arena, argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("axiscert: cannot write to standard output; check where it is redirected\n", stderr);
        status = STATUS_ERROR;
    }
    arena_destroy(arena);
    return (int)status;
}
