#include "suites/thermal/readings.h"

#include "engine/base/text.h"
#include "engine/input/table/groups.h"

enum { TIME, LENGTH, SERIES };
enum { MOST_SERIES = 100, MOST_NAMED = 5, USUAL_GAPS = 5 };

/* An elapsed time that starts later than this share of its log counts from some other event. */
#define LATEST_START 0.25

const ColumnSpec LOG_COLUMNS[] = {
    {"time", COLUMN_TIME, "min", .role = ROLE_PLACE,
     .help = "elapsed time, clock time or timestamp"},
    {"length", COLUMN_NUMBER, "um", .role = ROLE_READING,
     .help = "tool length or spindle displacement, from any zero"},
    {"series", COLUMN_TEXT, .optional = true, .role = ROLE_NAME,
     .help = "the name of the warm-up run"},
    {0},
};

/* A bound of the window on the time column's own scale. NaN leaves that end open. */
static bool window_bound(const Evaluation *run, const char *key, const Column *time, double *bound,
                         Error *error)
{
    const Setting *setting = setting_find(run->settings, key);
    double first = time->numbers[0];
    *bound = setting_number(run->settings, key);
    if (!setting || (setting->form == time->form && time->form != MOMENT_CLOCK)) {
        return true;
    }
    if (setting->form == MOMENT_ELAPSED) {
        *bound += first;
        return true;
    }
    if (setting->form == MOMENT_STAMP || time->form == MOMENT_ELAPSED) {
        return FAIL(error, setting->entry.place,
                    "%s is a date or a clock time, but the log's times are not; write it as they "
                    "are written",
                    key);
    }
    /* A clock time more than three hours before the log starts belongs to the next day. */
    *bound += DAY * ceil((first - 3 * HOUR - *bound) / DAY);
    return true;
}

static void note_dropouts(Evaluation *run, const Log *log)
{
    Gap gap = widest_gap(run->arena, log->time, log->count);
    if (gap.to - gap.from > fmax(USUAL_GAPS * gap.usual, log_duration(log) / 20)) {
        run_note(run, "There is no reading between %.1f and %.1f min.", gap.from / MINUTE,
                 gap.to / MINUTE);
    }
}

static bool take_series(Evaluation *run, const Table *table, const Group *group,
                        const double window[2], Log *log, Error *error)
{
    *log = (Log){group->name, group_numbers(run->arena, group, &table->columns[TIME]),
                 group_numbers(run->arena, group, &table->columns[LENGTH]), 0};
    double previous = NAN;
    for (size_t i = 0; i < group->rows.count; i++) {
        double time = log->time[i];
        if (time < previous) {
            return FAIL(error, table_place(table, group->rows.items[i]),
                        "time goes back by %.6g min here; sort the rows, or name each warm-up run "
                        "in a `series` column",
                        (previous - time) / MINUTE);
        }
        previous = time;
        if (!(time < window[0] - 1e-6) && !(time > window[1] + 1e-6)) {
            log->time[log->count] = time;
            log->length[log->count++] = log->length[i];
        }
    }
    return log->count != 1 || table->rows == 1 || !table->columns[SERIES].present ||
           FAIL(error, table_place(table, group->rows.items[0]),
                "series '%.60s' has one reading only; check its spelling, or remove it",
                group->name);
}

/* False if the log keeps the zero that it has. */
static bool restart_clock(Evaluation *run, const Column *time, const Log *log)
{
    double first = log->time[0];
    double length = log_duration(log) - first;
    bool has_own_zero =
        time->form == MOMENT_ELAPSED && !setting_given(run->settings, "from") && first >= 0;
    if (has_own_zero && first <= LATEST_START * length) {
        return false;
    }
    if (has_own_zero && first < length) {
        run_caution(
            run,
            "The time%s%s starts at %.4g min, which is taken as the start of the warm-up. If the "
            "spindle started at 0, it needs that much longer. `from` confirms the start.",
            *log->name ? " of series " : "", log->name, first / MINUTE);
    }
    for (size_t i = 0; i < log->count; i++) {
        log->time[i] -= first;
    }
    return true;
}

static void set_clocks(Evaluation *run, const Column *time, Logs logs)
{
    Strings restarted = {0};
    double latest = 0;
    for (const Log *log = logs.items; log < logs.items + logs.count; log++) {
        if (restart_clock(run, time, log)) {
            LIST_PUSH(run->arena, &restarted, log->name);
        }
        latest = fmax(latest, log->time[0]);
        if (log->count > 1) {
            note_dropouts(run, log);
        }
    }
    if (latest > 0) {
        run_note(run, "The growth before the first reading is the model's. Any faster part of it "
                      "that was over by then is missing, and no uncertainty covers that.");
    }
    if (restarted.count == logs.count) {
        run_note(run,
                 "Time counts from the first reading, which is taken as the start of the warm-up.");
        return;
    }
    run_note(run, "Time counts from the log's own zero%s%s.",
             latest > 0 ? arena_printf(run->arena, ", %s%.4g min before the first reading",
                                       logs.count > 1 ? "up to " : "", latest / MINUTE)
                        : "",
             restarted.count ? arena_printf(run->arena, ", but from the first reading in series %s",
                                            text_some_of(run->arena, restarted, MOST_NAMED))
                             : "");
}

bool logs_read(Evaluation *run, Logs *logs, Error *error)
{
    Table table;
    double window[2];
    if (!run_table(run, "data", &table, error) ||
        !window_bound(run, "from", &table.columns[TIME], &window[0], error) ||
        !window_bound(run, "to", &table.columns[TIME], &window[1], error)) {
        return false;
    }
    Groups groups = table_groups(run->arena, &table, SERIES, "");
    if (groups.count > MOST_SERIES) {
        return FAIL(
            error, table_place(&table, groups.items[MOST_SERIES].rows.items[0]),
            "the log is over the limit of %d series; give all readings of one run the same name",
            MOST_SERIES);
    }
    *logs = (Logs){0};
    for (size_t i = 0; i < groups.count; i++) {
        Log log;
        if (!take_series(run, &table, &groups.items[i], window, &log, error)) {
            return false;
        }
        if (log.count) {
            LIST_PUSH(run->arena, logs, log);
        }
    }
    set_clocks(run, &table.columns[TIME], *logs);
    return logs->count ||
           FAIL(error,
                setting_place(run->settings, setting_given(run->settings, "from") ? "from" : "to"),
                "no reading lies between `from` and `to`; widen that window");
}
