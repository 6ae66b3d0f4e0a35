/* A command's options, on getopt_long. */
#pragma once

#include "cli/commands.h"

/* A list of these ends with a zeroed one. Exactly one of the three targets is set. */
typedef struct {
    const char *name;
    const char **value;
    Strings *values; /* for an option that may be repeated */
    bool *flag;
} Option;

/* Fills the options' targets and `operands`. False after complaining of bad usage. */
bool options_parse(Arena *arena, int argc, char **argv, const Option *options, Strings *operands);
