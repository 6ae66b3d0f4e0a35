#include "cli/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

Status complain(Arena *arena, const Error *error)
{
    fprintf(stderr, "%s\n", error_message(arena, error));
    return STATUS_ERROR;
}

Status complain_all(Strings messages)
{
    for (size_t i = 0; i < messages.count; i++) {
        fprintf(stderr, "%s\n", messages.items[i]);
    }
    return STATUS_ERROR;
}

Status complain_of_usage(Arena *arena, const char *command, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    Error error;
    error_set(&error, NOWHERE, "%s; see `axiscert %s --help`", arena_vprintf(arena, format, args),
              command);
    va_end(args);
    return complain(arena, &error);
}

bool wants_colour(void)
{
    const char *refusal = getenv("NO_COLOR");
    return isatty(STDOUT_FILENO) && !(refusal && *refusal);
}

Status status_of(Verdict verdict)
{
    static const Status statuses[] = {STATUS_INCONCLUSIVE, STATUS_PASS, STATUS_INCONCLUSIVE,
                                      STATUS_FAIL, STATUS_ERROR};
    return statuses[verdict];
}

Verdict verdict_of_status(Status status)
{
    static const Verdict verdicts[] = {VERDICT_PASS, VERDICT_FAIL, VERDICT_ERROR,
                                       VERDICT_INCONCLUSIVE};
    return status <= STATUS_INCONCLUSIVE ? verdicts[status] : VERDICT_ERROR;
}
