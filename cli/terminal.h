/* Talking to the user. */
#pragma once

#include "cli/commands.h"
#include "engine/record/record.h"

/* Each writes to standard error and returns STATUS_ERROR. */
Status complain(Arena *arena, const Error *error);
Status complain_all(Strings messages);
Status complain_of_usage(Arena *arena, const char *command, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Only on a terminal, and without NO_COLOR. */
bool wants_colour(void);

Status status_of(Verdict verdict);
Verdict verdict_of_status(Status status);
