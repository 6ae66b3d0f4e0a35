#include "cli/campaign.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "engine/base/text.h"

static void check_files(Arena *arena, const Plan *plan, Faults *faults)
{
    FileSettings files = plan_file_settings(arena, plan);
    for (size_t i = 0; i < files.count; i++) {
        const Setting *setting = files.items[i];
        FileSet set;
        Error error;
        if (!setting_files(arena, setting, (Sources){0}, &set, &error)) {
            faults_add(faults, &error);
        }
        for (size_t k = 0; k < set.members.count; k++) {
            const char *path = set.members.items[k].path;
            FILE *file = source_open(&(Source){.path = path}, NULL, &error);
            if (file) {
                fclose(file);
            } else {
                faults_report(faults, setting->entry.place, "%s: %s",
                              set.names.count ? path : setting->entry.value, error.text);
            }
        }
    }
}

static Status check(Arena *arena, int argc, char **argv)
{
    Strings paths = {0};
    Strings overrides = {0};
    if (!options_parse(arena, argc, argv, (Option[]){{"set", .values = &overrides}, {0}}, &paths)) {
        return STATUS_ERROR;
    }
    if (!paths.count) {
        return complain_of_usage(arena, "check", "name a campaign file");
    }
    Status status = STATUS_PASS;
    for (size_t i = 0; i < paths.count; i++) {
        Faults faults = {.arena = arena};
        Plan plan;
        campaign_load(arena, paths.items[i], overrides, &plan, &faults);
        check_files(arena, &plan, &faults);
        if (faults.messages.count) {
            status = complain_all(faults.messages);
        } else {
            printf("%s: valid, with %zu test%s\n", paths.items[i], plan.tests.count,
                   text_plural(plan.tests.count));
        }
    }
    return status;
}

const Command CHECK_COMMAND = {
    "check",
    "CAMPAIGN.ini...",
    "validate campaigns without evaluating",
    "Lists every fault of each campaign, and every file that it names and that cannot\n"
    "be opened. The files' contents are not read, and nothing is written.\n\n"
    "  --set SECTION.KEY=VALUE  change a key, as for `run`\n",
    check,
};
