#include "suites/suites.h"
#include "cli/options.h"
#include "cli/reference.h"
#include "cli/terminal.h"

static Status list_suites(Arena *arena, int argc, char **argv)
{
    Strings names = {0};
    bool markdown = false;
    bool campaign = false;
    if (!options_parse(
            arena, argc, argv,
            (Option[]){{"markdown", .flag = &markdown}, {"campaign", .flag = &campaign}, {0}},
            &names)) {
        return STATUS_ERROR;
    }
    if (names.count + campaign > 1) {
        return complain_of_usage(arena, "suites", "ask for one suite at a time");
    }
    Text *out = text_create(arena);
    if (campaign) {
        reference_campaign(out, markdown);
    } else if (names.count) {
        const SuiteDescriptor *suite = reference_find(arena, names.items[0]);
        if (!suite) {
            return STATUS_ERROR;
        }
        reference_suite(out, suite, markdown);
    } else {
        for (size_t i = 0; ALL_SUITES[i]; i++) {
            text_add(out, "%-13s %s\n", ALL_SUITES[i]->schema.name, ALL_SUITES[i]->summary);
        }
    }
    fputs(out->data, stdout);
    return STATUS_PASS;
}

const Command SUITES_COMMAND = {
    "suites",
    "[SUITE]",
    "list the suites, or one's keys and metrics",
    "Lists the kinds of test. With a name, lists that suite's keys, the columns of its\n"
    "files and its metrics.\n\n"
    "  --campaign  list the keys of the other sections instead\n"
    "  --markdown  write the lists as Markdown tables\n",
    list_suites,
};
