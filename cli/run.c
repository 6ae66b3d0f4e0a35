#include "cli/batch.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "engine/base/calendar.h"
#include "engine/base/number.h"
#include "engine/record/json.h"

enum { MOST_JOBS = 256 };

static bool read_baseline(Arena *arena, const char *path, RunRequest *request, Error *error)
{
    Record *baseline = NEW(arena, Record);
    request->baseline = baseline;
    file_ids_add(arena, &request->inputs, path);
    return record_from_json(arena, &(Source){.path = path}, baseline, error);
}

static Status run_one(Arena *arena, const char *path, RunRequest *request)
{
    Plan plan;
    Faults faults = {.arena = arena};
    request->destination.gnuplot = gnuplot_create(arena);
    return campaign_load(arena, path, request->overrides, &plan, &faults)
               ? campaign_run(&plan, request)
               : complain_all(faults.messages);
}

static Status run(Arena *arena, int argc, char **argv)
{
    RunRequest request = {.colour = wants_colour()};
    Destination *destination = &request.destination;
    Strings paths = {0};
    Strings only = {0};
    Strings formats = {0};
    const char *baseline = NULL;
    const char *jobs_text = NULL;
    const Option options[] = {{"out", .value = &destination->folder},
                              {"format", .values = &formats},
                              {"only", .values = &only},
                              {"set", .values = &request.overrides},
                              {"jobs", .value = &jobs_text},
                              {"quiet", .flag = &destination->quiet},
                              {"history", .value = &request.history},
                              {"baseline", .value = &baseline},
                              {0}};
    if (!options_parse(arena, argc, argv, options, &paths) ||
        !outputs_choose(arena, "run",
                        formats.count ? text_join(arena, formats, ",") : "pdf,json,junit,csv",
                        destination)) {
        return STATUS_ERROR;
    }
    double jobs = 1;
    if (jobs_text && !(number_parse(jobs_text, &jobs) && jobs >= 1 && jobs <= MOST_JOBS &&
                       jobs == floor(jobs))) {
        return complain_of_usage(arena, "run", "--jobs needs a whole number from 1 to %d",
                                 MOST_JOBS);
    }
    if (!paths.count) {
        return complain_of_usage(arena, "run", "name a campaign file");
    }
    destination->folder = destination->folder ? destination->folder : "out";
    request.only = text_split(arena, text_join(arena, only, ","), ',');
    Error error;
    if (!calendar_now(&request.now, &error) ||
        (baseline && !read_baseline(arena, baseline, &request, &error))) {
        return complain(arena, &error);
    }
    return paths.count == 1 ? run_one(arena, paths.items[0], &request)
                            : batch_run(arena, paths, &request, (size_t)jobs);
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
    "  --jobs N                 run N campaigns at once\n"
    "  --quiet                  print only errors\n"
    "  --history FILE           store the run, and draw trends from the earlier ones\n"
    "  --baseline RESULT.json   judge `max_change` against this record; by default the\n"
    "                           latest passing run in the history\n\n"
    "Exit status: 0 pass, 1 fail, 2 error, 3 inconclusive.\n",
    run,
};
