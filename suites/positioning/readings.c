#include "suites/positioning/readings.h"

#include "engine/base/path.h"
#include "engine/base/text.h"
#include "suites/positioning/passes.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* A machine tool that is off by more than this, in mm or degrees, is broken or misread. */
#define GROSS 1.0
#define LARGEST_SHARE_OF_TRAVEL 0.1

enum { FEWEST_TELLING_ZEROS = 3 };

const ColumnSpec POSITIONING_COLUMNS[] = {
    {"target", COLUMN_NUMBER, "mm", "deg", .role = ROLE_PLACE,
     .aliases = "target position|target positions|target position pi|targets|position|nominal|"
                "nominal position|commanded|commanded position",
     .help = "the commanded position"},
    {"direction", COLUMN_DIRECTION, .optional = true, .aliases = "dir|approach|approach direction",
     .help = "in which it was approached; without it, the rows must go out and back"},
    {"run", COLUMN_TEXT, .optional = true, .role = ROLE_RUN, .aliases = "run no|run #|cycle",
     .help = "the run's number; without it, each visit is a run"},
    {"deviation", COLUMN_NUMBER, "um", "arcsec", .sparse = true, .role = ROLE_READING,
     .aliases = "error|dev", .help = "actual minus target"},
    {"actual", COLUMN_NUMBER, "mm", "deg", .optional = true, .sparse = true, .role = ROLE_READING,
     .stands_for = "deviation", .aliases = "actual position",
     .help = "the position as measured, in place of `deviation`"},
    {"axis", COLUMN_TEXT, .optional = true, .sparse = true, .lenient = true,
     .help = "the axis that moved; the key `axis` chooses among several"},
    {0},
};

/* The letter in "X", "X axis", "Axis X" or "X-Achse", or 0. */
static int letter_of(const char *name)
{
    const char *rest = name_after(name, "axis");
    rest = rest ? rest + strspn(rest, " _-") : name;
    int letter = tolower((unsigned char)*rest);
    return letter && strchr("xyzabc", letter) && !isalpha((unsigned char)rest[1]) ? letter : 0;
}

static bool refuse_axes(Evaluation *run, const Table *table, Groups axes, Error *error)
{
    const char *wanted = setting_text(run->settings, "axis");
    if (axes.count == 1) {
        return FAIL(error, table_place(table, 0),
                    "the file is of axis %.20s, and the test of axis %s; name the right file, or "
                    "correct `axis`",
                    axes.items[0].name, wanted);
    }
    return FAIL(error, table_place(table, axes.items[1].rows.items[0]),
                "the column axis holds '%.20s' and '%.20s', and a test is of one axis; choose with "
                "`where.axis = %.20s`",
                axes.items[0].name, axes.items[1].name, axes.items[0].name);
}

/* An axis may be named only in the first of its rows. */
static bool keep_one_axis(Evaluation *run, Table *table, Error *error)
{
    const char **names = table->columns[AXIS_NAME].texts;
    for (size_t row = 1; names && row < table->rows; row++) {
        names[row] = *names[row] ? names[row] : names[row - 1];
    }
    const char *wanted = setting_text(run->settings, "axis");
    Groups axes = names ? table_groups(run->arena, table, AXIS_NAME, "") : (Groups){0};
    const Group *chosen = NULL;
    size_t matching = 0;
    for (size_t i = 0; wanted && i < axes.count; i++) {
        if (letter_of(axes.items[i].name) == letter_of(wanted)) {
            chosen = &axes.items[i];
            matching++;
        }
    }
    if (axes.count < 2 && (!axes.count || !wanted || chosen || !letter_of(axes.items[0].name))) {
        return true;
    }
    if (!chosen || matching > 1) {
        return refuse_axes(run, table, axes, error);
    }
    bool *keep = NEW_ARRAY(run->arena, bool, table->rows);
    for (size_t i = 0; i < chosen->rows.count; i++) {
        keep[chosen->rows.items[i]] = true;
    }
    run_note(run, "%s: only the rows of axis %.20s were read, and %zu left out.",
             path_file_name(table->path), chosen->name, table->rows - chosen->rows.count);
    table_keep_rows(table, POSITIONING_COLUMNS, keep);
    return true;
}

/* The whole file goes out and back, or else each run does. NULL if neither. */
static double *directions_by_order(Arena *arena, const Table *table)
{
    const double *targets = table->columns[TARGET].numbers;
    double *directions = NEW_ARRAY(arena, double, table->rows);
    Indices all = {NEW_ARRAY(arena, size_t, table->rows), table->rows, table->rows};
    for (size_t row = 0; row < table->rows; row++) {
        all.items[row] = row;
    }
    if (passes_follow(targets, &all, directions)) {
        return directions;
    }
    Groups runs =
        table->columns[DIRECTION].present ? (Groups){0} : table_groups(arena, table, RUN, "");
    for (size_t i = 0; i < runs.count; i++) {
        if (!passes_follow(targets, &runs.items[i].rows, directions)) {
            return NULL;
        }
    }
    return runs.count ? directions : NULL;
}

static bool settle_directions(Evaluation *run, Table *table, Error *error)
{
    Column *column = &table->columns[DIRECTION];
    double *shown = directions_by_order(run->arena, table);
    if (column->present) {
        bool is_opposite = shown != NULL;
        for (size_t row = 0; is_opposite && row < table->rows; row++) {
            is_opposite = shown[row] != column->numbers[row];
        }
        if (is_opposite) {
            run_caution(run, "The rows that are marked as going + come in falling order. + must "
                             "mean towards larger positions; otherwise ↑ and ↓ are swapped here.");
        }
        return true;
    }
    if (!shown) {
        return FAIL(error, table_place(table, 0),
                    "there is no column 'direction', and the targets do not go out and back, each "
                    "once in every pass; add a column of + and -%s",
                    table->unused.count ? ", or name it with `column.direction = its heading`"
                                        : "");
    }
    *column = (Column){.present = true, .numbers = shown};
    run_note(run, "The directions were taken from the order of the targets.");
    return true;
}

static double wrapped(double difference, bool rotary)
{
    return rotary ? remainder(difference, 2 * PI) : difference;
}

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
            tally_add(&spreads.less_target, wrapped(deviation - target, rotary));
            tally_add(&spreads.plus_target, wrapped(deviation + target, rotary));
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

static bool check_plausible(Evaluation *run, const Table *table, bool rotary, Error *error)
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
    for (size_t i = 0; read >= 2 * zeros && read && i < blank.count; i++) {
        deviations[blank.items[i]] = NAN;
    }
    if (read >= 2 * zeros && read && blank.count) {
        run_caution(run,
                    "Run %.20s has only zeros in a direction, unlike the others. All such runs "
                    "were taken as not made.",
                    table->columns[RUN].texts[blank.items[0]]);
    }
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

static bool settle_deviations(Evaluation *run, Table *table, Error *error)
{
    const Column *targets = &table->columns[TARGET];
    bool from_actual = table->columns[ACTUAL].present;
    Column *column = &table->columns[DEVIATION];
    bool rotary = targets->unit->dimension == DIMENSION_ANGLE;
    if (from_actual) {
        *column = table->columns[ACTUAL];
    }
    if (!column->unit) {
        return FAIL(error, table_place(table, 0),
                    "no target has a reading; measure several along the axis");
    }
    if (column->unit->dimension != targets->unit->dimension) {
        return FAIL(error, table_place(table, 0),
                    "the targets are %s and the deviations are not; give both as lengths, or both "
                    "as angles",
                    rotary ? "angles" : "lengths");
    }
    for (size_t row = 0; row < table->rows; row++) {
        column->numbers[row] =
            wrapped(column->numbers[row] - (from_actual ? targets->numbers[row] : 0), rotary);
    }
    leave_out_runs_of_zeros(run, table);
    doubt_odd_runs(run, table);
    return check_plausible(run, table, rotary, error);
}

bool readings_read(Evaluation *run, Table *table, Error *error)
{
    return run_table(run, "data", table, error) && keep_one_axis(run, table, error) &&
           settle_directions(run, table, error) && settle_deviations(run, table, error);
}
