#include "suites/thermal/readings.h"

#include "engine/input/table/groups.h"

enum { TIME, LENGTH, SERIES };
enum { MOST_SERIES = 100, USUAL_GAPS = 5 };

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
    double start = NAN;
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
            start = log->count ? start : time;
            log->time[log->count] = time - start;
            log->length[log->count++] = log->length[i];
        }
    }
    return log->count != 1 || table->rows == 1 || !table->columns[SERIES].present ||
           FAIL(error, table_place(table, group->rows.items[0]),
                "series '%.60s' has one reading only; check its spelling, or remove it",
                group->name);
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
        if (log.count > 1) {
            note_dropouts(run, &log);
        }
        if (log.count) {
            LIST_PUSH(run->arena, logs, log);
        }
    }
    return logs->count ||
           FAIL(error,
                setting_place(run->settings, setting_given(run->settings, "from") ? "from" : "to"),
                "no reading lies between `from` and `to`; widen that window");
}
