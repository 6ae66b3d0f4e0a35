#include "cli/campaign.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "engine/base/calendar.h"
#include "engine/base/names.h"

static bool choose_formats(Arena *arena, const char *list, RunRequest *request)
{
    Strings names = text_split(arena, list ? list : "json,junit,csv,pdf", ',');
    for (size_t i = 0; i < names.count; i++) {
        int format = name_choice(names.items[i], FORMAT_NAMES);
        if (format < 0) {
            complain_of_usage(arena, "run",
                              "'%.40s' is not one of the formats pdf, json, junit and csv",
                              names.items[i]);
            return false;
        }
        request->formats[format] = true;
    }
    return true;
}

static Status run(Arena *arena, int argc, char **argv)
{
    RunRequest request = {.colour = wants_colour()};
    Strings paths = {0};
    Strings only = {0};
    Strings formats = {0};
    const Option options[] = {
        {"out", .value = &request.folder}, {"format", .values = &formats},
        {"only", .values = &only},         {"set", .values = &request.overrides},
        {"quiet", .flag = &request.quiet}, {0}};
    if (!options_parse(arena, argc, argv, options, &paths) ||
        !choose_formats(arena, formats.count ? text_join(arena, formats, ",") : NULL, &request)) {
        return STATUS_ERROR;
    }
    if (!paths.count) {
        return complain_of_usage(arena, "run", "name a campaign file");
    }
    request.folder = request.folder ? request.folder : "out";
    request.only = text_split(arena, text_join(arena, only, ","), ',');
    Error error;
    if (!calendar_now(&request.now, &error)) {
        return complain(arena, &error);
    }
    Verdict worst = VERDICT_PASS;
    for (size_t i = 0; i < paths.count; i++) {
        Verdict verdict = verdict_of_status(campaign_run(paths.items[i], &request));
        worst = verdict > worst ? verdict : worst;
    }
    return status_of(worst);
}

const Command RUN_COMMAND = {
    "run",
    "CAMPAIGN.ini...",
    "evaluate campaigns and write their reports",
    "For NAME.ini, writes NAME.pdf, NAME.json, NAME.junit.xml and NAME.csv, and puts\n"
    "the programs and tables that tests make under NAME/.\n\n"
    "  --out DIR                where to write; `out` by default\n"
    "  --format LIST            any of pdf,json,junit,csv; all by default\n"
    "  --only TEST              run only this test and those it refers to; repeatable\n"
    "  --set SECTION.KEY=VALUE  change a key of campaign, machine, report or a test\n"
    "  --quiet                  print only errors\n\n"
    "Exit status: 0 pass, 1 fail, 2 error, 3 inconclusive.\n",
    run,
};
