#include "suites/positioning/readings.h"

#include "engine/base/path.h"
#include "suites/positioning/passes.h"
#include "suites/positioning/plausibility.h"

#include <ctype.h>
#include <string.h>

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

static bool keep_one_axis(Evaluation *run, Table *table, Error *error)
{
    const char **names = table->columns[AXIS_NAME].texts;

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
        column->numbers[row] = deviation_wrapped(
            column->numbers[row] - (from_actual ? targets->numbers[row] : 0), rotary);
    }
    return plausibility_check(run, table, rotary, error);
}

/* A scale that is warmer than 20 °C is longer, and so the axis goes too far. */
static bool refer_to_20_degrees(Evaluation *run, Table *table, Error *error)
{
    const double usual = 20;
    double temperature = setting_number(run->settings, "material_temperature");
    double growth = setting_number(run->settings, "expansion") * (temperature - usual);
    const Column *targets = &table->columns[TARGET];
    if (isnan(growth)) {
        return true;
    }
    if (targets->unit->dimension == DIMENSION_ANGLE) {
        return FAIL(error, setting_place(run->settings, "material_temperature"),
                    "the axis is rotary, and angles do not grow with temperature; remove this key "
                    "and `expansion`");
    }
    Tally travel = tally_of(targets->numbers, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        table->columns[DEVIATION].numbers[row] -= growth * (targets->numbers[row] - travel.low);
    }
    run_note(run,
             "The readings were referred from %g °C to 20 °C, which %s %.2f µm at the highest "
             "target. An error of 1 K in that temperature would be %.2f µm there.",
             temperature, growth < 0 ? "adds" : "takes off",
             fabs(growth) * tally_range(&travel) / UM,
             fabs(setting_number(run->settings, "expansion")) * tally_range(&travel) / UM);
    return true;
}

bool readings_read(Evaluation *run, Table *table, Error *error)
{
    return run_table(run, "data", table, error) && keep_one_axis(run, table, error) &&
           settle_directions(run, table, error) && settle_deviations(run, table, error) &&
           refer_to_20_degrees(run, table, error);
}
