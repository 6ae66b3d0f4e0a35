#include "engine/history/history.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "cli/terminal.h"
#include "engine/base/calendar.h"
#include "engine/base/capacity.h"
#include "engine/base/number.h"
#include "engine/base/path.h"
#include "engine/base/utf8.h"
#include "engine/history/fleet.h"
#include "engine/record/json.h"
#include "engine/run/handover.h"
#include "reports/console.h"
#include "reports/csv.h"
#include "reports/pdf/overview.h"

#include <math.h>
#include <string.h>

static void add_run(Text *out, const StoredRun *run, const char *first, const char *last)
{
    console_add_padded(out, first, 6);
    console_add_padded(out, run->machine, 16);
    console_add_padded(out, run->campaign, 18);
    text_add(out, "%s  %-12s  %s\n", date_text(out->arena, run->time), run->verdict,
             utf8_clean(out->arena, last));
}

static bool find_runs(const History *history, const char *machine, StoredRuns *runs, double *now,
                      Error *error)
{
    return calendar_now(now, error) && history_runs(history, machine, runs, error) &&
           (runs->count || !machine ||
            FAIL(error, (Place){history->path, 0},
                 "there is no run of machine '%.80s'; leave --machine out to list them all",
                 machine));
}

static bool write_overview(const History *history, const char *machine, const char *path,
                           Error *error)
{
    Arena *arena = history->arena;
    StoredRuns runs;
    double now;
    Source old;
    if (path_exists(path) &&
        !(source_load(arena, &(Source){.path = path}, MAX_PDF_BYTES, &old, NULL) &&
          (!old.size || overview_recognise(&old)))) {
        return FAIL(
            error, (Place){path, 0},
            "the overview would overwrite this, which is no earlier overview; name another file");
    }
    if (!find_runs(history, machine, &runs, &now, error)) {
        return false;
    }
    Standings standings = fleet_standings(arena, &runs, now);
    Fleet fleet;
    const Text *pdf = fleet_survey(history, &standings, &fleet, error)
                          ? overview_render(arena, &fleet, now, error)
                          : NULL;
    if (!pdf || !draft_write_file(arena, path, pdf->data, pdf->length, error)) {
        return false;
    }
    printf("Wrote %s\n", path);
    return true;
}

static bool list_runs(const History *history, const char *machine, Error *error)
{
    StoredRuns runs;
    double now;
    if (!find_runs(history, machine, &runs, &now, error)) {
        return false;
    }
    Text *out = text_create(history->arena);
    text_add(out,
             "Run    Machine          Campaign           Date        Verdict       Cautions\n");
    for (const StoredRun *run = runs.items; run < runs.items + runs.count; run++) {
        const char *cautions;
        if (!history_cautions(history, run->id, &cautions, error)) {
            return false;
        }
        add_run(out, run, arena_printf(history->arena, "%ld", run->id),
                arena_printf(history->arena, "%s%s", run->partial ? "(some tests only) " : "",
                             cautions));
    }
    text_add(out,
             "\nRuns   Machine          Campaign           Latest      Verdict       Next due\n");
    Standings standings = fleet_standings(history->arena, &runs, now);
    for (size_t i = 0; i < standings.count; i++) {
        const Standing *standing = &standings.items[i];
        add_run(out, standing->latest, arena_printf(history->arena, "%zu", standing->runs),
                arena_printf(history->arena, "%s%s", standing->due,
                             standing->is_overdue ? " OVERDUE" : ""));
    }
    fputs(out->data, stdout);
    return true;
}

static bool export_metric(const History *history, const char *machine, const char *name,
                          Error *error)
{
    size_t length = strcspn(name, "./");
    StoredValues values = {0};
    if (name[length] && !history_values(history, &(Lineage){machine, NULL, INFINITY},
                                        arena_copy(history->arena, name, length), name + length + 1,
                                        &values, error)) {
        return false;
    }
    if (!values.count) {
        return FAIL(error, (Place){history->path, 0},
                    "no stored run has the metric '%.100s'; write it as TEST.METRIC, such as "
                    "warmup.settling_time",
                    name);
    }
    Text *out = text_create(history->arena);
    text_add(out, "run,machine,campaign,date,value,unit,uncertainty,lower,upper,verdict\n");
    for (const StoredValue *value = values.items; value < values.items + values.count; value++) {
        text_add(out, "%ld,", value->run);
        csv_add_text(out, value->machine, ',');
        csv_add_text(out, value->campaign, ',');
        csv_add_text(out, date_text(history->arena, value->time), ',');
        csv_add_number(out, value->value, ',');
        csv_add_text(out, value->unit, ',');
        csv_add_number(out, value->uncertainty, ',');
        csv_add_number(out, value->lower, ',');
        csv_add_number(out, value->upper, ',');
        csv_add_text(out, value->verdict, '\n');
    }
    fputs(out->data, stdout);
    return true;
}

/* Under a name of its own, so that it cannot replace the report of the latest run. */
static Status print_again(const History *history, const char *number, const char *folder,
                          Strings formats)
{
    Arena *arena = history->arena;
    Destination destination = {.folder = folder ? folder : "out", .gnuplot = gnuplot_create(arena)};
    Record record;
    Evidence evidence;
    Error error;
    double id;
    if (!number_parse(number, &id) || id != floor(id) || fabs(id) > 1e15) {
        return complain_of_usage(arena, "history", "--report needs the number of a run");
    }
    if (!outputs_choose(arena, "history", formats.count ? text_join(arena, formats, ",") : "pdf",
                        &destination)) {
        return STATUS_ERROR;
    }
    if (!history_load(history, (long)id, &record, &evidence, &error)) {
        return complain(arena, &error);
    }
    const char *name = arena_printf(
        arena, "%s-run%.0f", path_file_name(record.campaign.name ? record.campaign.name : ""), id);
    Drafts drafts = {0};
    Enclosures enclosures = {source_from_text("", record_to_json(arena, &record)->data), evidence,
                             .is_final = true};
    bool drafted = outputs_draft(arena, &destination, name, &record, &enclosures, &drafts);
    for (size_t i = 0; i < drafts.count; i++) {
        const char *kept = handover_keep_if_signed(arena, drafts.items[i]->path);
        if (kept) {
            printf("Kept the signed report as %s\n", kept);
        }
        if (!draft_publish(drafts.items[i], &error)) {
            return complain(arena, &error);
        }
        printf("Wrote %s\n", drafts.items[i]->path);
    }
    return drafted ? STATUS_PASS : STATUS_ERROR;
}

static Status show_history(Arena *arena, int argc, char **argv)
{
    Strings paths = {0};
    Strings formats = {0};
    const char *machine = NULL;
    const char *metric = NULL;
    const char *report = NULL;
    const char *folder = NULL;
    const char *overview = NULL;
    const Option options[] = {{"machine", .value = &machine},
                              {"metric", .value = &metric},
                              {"report", .value = &report},
                              {"out", .value = &folder},
                              {"format", .values = &formats},
                              {"overview", .value = &overview},
                              {0}};
    if (!options_parse(arena, argc, argv, options, &paths)) {
        return STATUS_ERROR;
    }
    if (paths.count != 1 || (report ? metric || machine : folder || formats.count)) {
        return complain_of_usage(
            arena, "history",
            paths.count != 1
                ? "name one history file"
                : "--out and --format go with --report, and --machine and --metric do not");
    }
    if (overview && (report || metric)) {
        return complain_of_usage(arena, "history",
                                 "--overview goes with neither --report nor --metric");
    }
    Error error;
    const History *history = history_open(arena, paths.items[0], false, &error);
    if (history && report) {
        return print_again(history, report, folder, formats);
    }
    return history && (metric     ? export_metric(history, machine, metric, &error)
                       : overview ? write_overview(history, machine, overview, &error)
                                  : list_runs(history, machine, &error))
               ? STATUS_PASS
               : complain(arena, &error);
}

const Command HISTORY_COMMAND = {
    "history",
    "FILE",
    "list stored runs, or print an old report again",
    "Lists the runs that `axiscert run --history FILE` has stored, and when each\n"
    "machine is next due.\n\n"
    "  --machine ID          only this machine\n"
    "  --metric TEST.METRIC  print this metric over time, as CSV\n"
    "  --overview FLEET.pdf  write one report of all machines\n"
    "  --report RUN          write that run's report again, as NAME-runRUN.pdf\n"
    "  --out DIR             where to write it; `out` by default\n"
    "  --format LIST         any of pdf,json,junit,csv; pdf by default\n",
    show_history,
};
