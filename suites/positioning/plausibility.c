#include "suites/positioning/plausibility.h"

#include "engine/input/table/groups.h"
#include "suites/positioning/columns.h"

#include <string.h>

/* A machine tool that is off by more than this, in mm or degrees, is broken or misread. */
#define GROSS 1.0
#define LARGEST_SHARE_OF_TRAVEL 0.1

enum { FEWEST_TELLING_ZEROS = 3 };

typedef struct {
    Tally travel;
    Tally deviations;
    Tally less_target; /* what they would be if the readings were positions */
    Tally as_written;  /* the same if the readings were in the targets' unit */
    Tally plus_target; /* and what they would be if positions were deviations */
    double smallest;
} Spreads;

static Spreads spreads_of(const Table *table, bool rotary)
{
    const Column *targets = &table->columns[TARGET];
    const Column *deviations = &table->columns[DEVIATION];
    Spreads spreads = {.smallest = INFINITY};
    for (size_t row = 0; row < table->rows; row++) {
        double target = targets->numbers[row];
        double deviation = deviations->numbers[row];
        if (!isnan(deviation)) {
            tally_add(&spreads.travel, target);
            tally_add(&spreads.deviations, deviation);
            tally_add(&spreads.less_target, deviation_wrapped(deviation - target, rotary));
            tally_add(&spreads.plus_target, deviation_wrapped(deviation + target, rotary));
            tally_add(&spreads.as_written,
                      deviation / deviations->unit->scale * targets->unit->scale - target);
            spreads.smallest = fmin(spreads.smallest, fabs(deviation));
        }
    }
    return spreads;
}

/* Positions under the heading "deviation_um" differ from their targets in the last digits only. */
static bool look_like_positions(const Spreads *spreads, double gross)
{
    double range = tally_range(&spreads->deviations);
    double travel = tally_range(&spreads->travel);
    double as_written = tally_largest(&spreads->as_written);
    return (range > gross && tally_range(&spreads->less_target) < range / 10) ||
           (spreads->travel.count > 5 && travel > 10 * gross && as_written > 1e-9 * travel &&
            as_written < travel / 1000);
}

static const char *likely_cause(const Table *table, const Spreads *spreads, double gross)
{
    double range = tally_range(&spreads->deviations);
    if (table->columns[ACTUAL].present) {
        return tally_range(&spreads->plus_target) < range / 10
                   ? "the actual positions do not follow the targets, as if they were deviations; "
                     "name that column with `column.deviation`"
                   : "check the unit of `actual`, and that it counts in the targets' direction";
    }
    if (!look_like_positions(spreads, gross)) {
        return "check their unit, and the decimal mark";
    }
    return table->reshaped
               ? "they follow the targets, so they are actual positions; give their unit "
                 "as `unit.actual`, in place of any `unit.deviation`"
               : "they follow the targets, so they are actual positions; head the column "
                 "`actual`, or name it with `column.actual`, in the targets' unit";
}

static bool check_sizes(Evaluation *run, const Table *table, bool rotary, Error *error)
{
    Spreads spreads = spreads_of(table, rotary);
    double gross = GROSS * (rotary ? DEG : 1);
    const char *symbol = rotary ? "°" : " mm";
    double range = tally_range(&spreads.deviations);
    double travel = tally_range(&spreads.travel);
    if ((range > gross && travel > 0 && range > LARGEST_SHARE_OF_TRAVEL * travel) ||
        (!table->columns[ACTUAL].present && look_like_positions(&spreads, gross))) {
        return FAIL(error, table_place(table, 0),
                    "deviations that span %.4g%s over a travel of %.4g%s are implausible; %s",
                    range / gross * GROSS, symbol, travel / gross * GROSS, symbol,
                    likely_cause(table, &spreads, gross));
    }
    if (spreads.deviations.count && spreads.smallest > gross &&
        setting_given(run->settings, "export")) {
        return FAIL(
            error, table_place(table, 0),
            "every deviation is over %.4g%s, and a table would move the whole axis by that; "
            "zero the readings at one target, or remove `export`",
            spreads.smallest / gross * GROSS, symbol);
    }
    if (range > gross) {
        run_caution(run, "The deviations span %.4g%s. Check their unit before acting on them.",
                    range / gross * GROSS, symbol);
    }
    if (spreads.deviations.count > 2 && tally_largest(&spreads.deviations) == 0) {
        run_caution(run, "Every deviation is exactly 0. Check that the readings were filled in.");
    }
    return true;
}

/* A template may hold zeros for the runs that were not made. A coarse gauge reads zeros too, but
 * then it does so in the other runs as well. */
static void leave_out_runs_of_zeros(Evaluation *run, Table *table)
{
    double *deviations = table->columns[DEVIATION].numbers;
    const double *directions = table->columns[DIRECTION].numbers;
    Groups runs =
        table->columns[RUN].present ? table_groups(run->arena, table, RUN, "") : (Groups){0};
    Indices blank = {0};
    size_t zeros = 0;
    for (size_t i = 0; i < 2 * runs.count; i++) {
        const Indices *rows = &runs.items[i / 2].rows;
        size_t start = blank.count;
        size_t others = 0;
        for (size_t k = 0; k < rows->count; k++) {
            size_t row = rows->items[k];
            if ((directions[row] < 0) == i % 2 && deviations[row] == 0) {
                LIST_PUSH(run->arena, &blank, row);
            } else {
                others += (directions[row] < 0) == i % 2 && !isnan(deviations[row]);
            }
        }
        if (others || blank.count - start < FEWEST_TELLING_ZEROS) {
            zeros += blank.count - start;
            blank.count = start;
        }
    }
    size_t read = 0;
    for (size_t row = 0; row < table->rows; row++) {
        read += fabs(deviations[row]) > 0;
    }
    if (!blank.count || !read || read < 2 * zeros) {
        return;
    }
    for (size_t i = 0; i < blank.count; i++) {
        deviations[blank.items[i]] = NAN;
    }
    run_caution(run,
                "Run %.20s has only zeros in a direction, unlike the others. All such runs were "
                "taken as not made.",
                table->columns[RUN].texts[blank.items[0]]);
}

/* A word among numbers may label a summary that is not known as one. */
static void doubt_odd_runs(Evaluation *run, const Table *table)
{
    const char **names = table->columns[RUN].texts;
    const char *word = NULL;
    bool has_numbers = false;
    for (size_t row = 0; names && row < table->rows; row++) {
        bool is_numbered = strpbrk(names[row], "0123456789") != NULL;
        has_numbers |= is_numbered;
        word = word || is_numbered ? word : names[row];
    }
    if (word && has_numbers) {
        run_caution(run,
                    "The rows labelled '%.40s' were counted as a run. If they sum up the others, "
                    "label them Mean.",
                    word);
    }
}

bool plausibility_check(Evaluation *run, Table *table, bool rotary, Error *error)
{
    leave_out_runs_of_zeros(run, table);
    doubt_odd_runs(run, table);
    return check_sizes(run, table, rotary, error);
}
