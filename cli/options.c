#include "cli/options.h"

#include "cli/terminal.h"

#include <getopt.h>

enum { OPERAND = 1, FIRST_OPTION = 256 };

static struct option *getopt_table(Arena *arena, const Option *options)
{
    LIST(struct option) table = {0};
    for (int i = 0; options[i].name; i++) {
        LIST_PUSH(arena, &table,
                  (struct option){options[i].name,
                                  options[i].flag ? no_argument : required_argument, NULL,
                                  FIRST_OPTION + i});
    }
    LIST_PUSH(arena, &table, (struct option){0});
    return table.items;
}

static bool take(Arena *arena, const char *command, const Option *option, const char *value)
{
    if (option->flag) {
        *option->flag = true;
    } else if (!*value || (option->value && *option->value)) {
        complain_of_usage(arena, command, "--%s %s", option->name,
                          *value ? "is given twice" : "needs a value");
        return false;
    } else if (option->value) {
        *option->value = value;
    } else {
        LIST_PUSH(arena, option->values, value);
    }
    return true;
}

bool options_parse(Arena *arena, int argc, char **argv, const Option *options, Strings *operands)
{
    const struct option *table = getopt_table(arena, options);
    opterr = 0;
    optind = 0;
    for (int found; (found = getopt_long(argc, argv, "-:", table, NULL)) != -1;) {
        if (found == OPERAND) {
            LIST_PUSH(arena, operands, optarg);
        } else if (found < FIRST_OPTION) {
            const char *word = found == '?' && optopt > 0 && optopt < FIRST_OPTION
                                   ? arena_printf(arena, "-%c", optopt)
                                   : argv[optind - 1];
            complain_of_usage(arena, argv[0],
                              found == ':' ? "%.80s needs a value" : "there is no option %.80s",
                              word);
            return false;
        } else if (!take(arena, argv[0], &options[found - FIRST_OPTION], optarg)) {
            return false;
        }
    }
    for (; optind < argc; optind++) {
        LIST_PUSH(arena, operands, argv[optind]);
    }
    return true;
}
