#include "suites/tool_setting/c_axis.h"

#include "engine/base/number.h"
#include "engine/input/table/groups.h"
#include "suites/tool_setting/traces.h"

enum { ANGLE, AXIS, COMMANDED, POSITION, HEIGHT };

/* A tool is never set this badly; the grooves or the direction of `position` are mixed up. */
#define IMPLAUSIBLE_OFFSET 0.5

#define C_COLUMNS(traced)                                                                          \
    {"c", COLUMN_NUMBER, "deg", .per_file = (traced),                                              \
     .help = "the C angle at which the groove was cut: 0 or 180"},                                 \
        {"axis", COLUMN_TEXT, .per_file = (traced), .help = "the axis across the groove: x or y"}, \
    {                                                                                              \
        "commanded", COLUMN_NUMBER, "mm",                                                          \
            .per_file = (traced),                                                                  \
            .help = "the groove's commanded coordinate on that axis, from the C axis"              \
    }

const ColumnSpec C_GROOVE_COLUMNS[] = {
    C_COLUMNS(false),
    {"position", COLUMN_NUMBER, "mm",
     .help = "where it is found with the table back at 0, from any zero"},
    {0},
};

const ColumnSpec C_PROFILE_COLUMNS[] = {
    C_COLUMNS(true),
    {"position", COLUMN_NUMBER, "mm",
     .help = "the position across the groove with the table back at 0, from any zero"},
    {"z", COLUMN_NUMBER, "um", .help = "the height, positive out of the material"},
    {0},
};

typedef struct {
    Evaluation *run;
    Table table;
    Traces traces;
    bool traced;
    Tally offsets[2];
    double carried[2]; /* the uncertainty that the grooves' own give the sum of the offsets */
} Pairs;

static bool check_rows(const Table *table, Error *error)
{
    for (size_t row = 0; row < table->rows; row++) {
        double angle = table->columns[ANGLE].numbers[row];
        if (fabs(sin(angle)) > 1e-6) {
            return FAIL(error, table_place(table, row),
                        "C is %g°; cut each groove at 0 and at 180 deg", angle / DEG);
        }
        if (name_choice(table->columns[AXIS].texts[row], "x|y") < 0) {
            return FAIL(error, table_place(table, row),
                        "'%.40s' is not an axis across a groove; write x or y",
                        table->columns[AXIS].texts[row]);
        }
    }
    return true;
}

static bool position_of(Pairs *pairs, const Indices *rows, int k, int degrees, Estimate *position,
                        Error *error)
{
    Evaluation *run = pairs->run;
    if (!pairs->traced) {
        Tally positions = tally_of(
            group_numbers(run->arena, &(Group){.rows = *rows}, &pairs->table.columns[POSITION]),
            rows->count);
        *position = tally_estimate(&positions);
        return true;
    }
    Groove groove;
    if (!traces_groove(&pairs->traces, rows,
                       arena_printf(run->arena, "C = %d° across %c", degrees, "XY"[k]), &groove,
                       error)) {
        return false;
    }
    size_t earlier = pairs->offsets[k].count;
    run_estimate(run,
                 arena_printf(run->arena, "depth.%c%d%s", "xy"[k], degrees,
                              earlier ? arena_printf(run->arena, "_%zu", earlier + 1) : ""),
                 groove.depth);
    *position = groove.centre;
    return true;
}

/* Takes the grooves across axis k from the rows of one commanded coordinate. */
static bool add_pair(Pairs *pairs, const Group *group, int k, Error *error)
{
    const Table *table = &pairs->table;
    Indices rows[2] = {0};
    for (size_t i = 0; i < group->rows.count; i++) {
        size_t row = group->rows.items[i];
        if (name_choice(table->columns[AXIS].texts[row], "x|y") == k) {
            LIST_PUSH(pairs->run->arena, &rows[cos(table->columns[ANGLE].numbers[row]) < 0], row);
        }
    }
    if (!rows[0].count && !rows[1].count) {
        return true;
    }
    size_t first = rows[!rows[0].count].items[0];
    double commanded = table->columns[COMMANDED].numbers[first];
    if (!rows[0].count || !rows[1].count) {
        return FAIL(error, table_place(table, first),
                    "the groove at %c = %g mm has no partner at C = %d°; cut and measure it at "
                    "both 0 and 180 deg",
                    "XY"[k], commanded, rows[0].count ? 180 : 0);
    }
    Estimate at[2];
    if (!position_of(pairs, &rows[0], k, 0, &at[0], error) ||
        !position_of(pairs, &rows[1], k, 180, &at[1], error)) {
        return false;
    }
    double offset = (at[0].value - at[1].value) / 2 - commanded;
    tally_add(&pairs->offsets[k], offset);
    pairs->carried[k] = hypot(pairs->carried[k], hypot(at[0].uncertainty, at[1].uncertainty) / 2);
    return fabs(offset) < IMPLAUSIBLE_OFFSET ||
           FAIL(error, table_place(table, first),
                "these grooves put the tool %.3f mm off the C axis in %c; check that 0 and 180 deg "
                "are not swapped, and that `position` rises with %c",
                offset, "XY"[k], "XY"[k]);
}

static double add_offset(Evaluation *run, const Pairs *pairs, int k)
{
    const char *name = k ? "c_dy" : "c_dx";
    Estimate offset = tally_estimate(&pairs->offsets[k]);
    offset.uncertainty = pairs->offsets[k].count == 1 ? pairs->carried[k] : offset.uncertainty;
    Metric *metric = run_estimate(run, name, offset);
    if (!pairs->offsets[k].count) {
        run_doubt(run, metric, NAN, "no groove was cut across that axis");
        run_caution(run,
                    "No groove was cut across %c, so that offset from the C axis is neither known "
                    "nor compensated.",
                    "XY"[k]);
        return 0;
    }
    run_action(run,
               "The tool point lies %s µm in %c from where the control believes it, measured from "
               "the C axis.",
               number_signed(run->arena, offset.value / UM, 3), "XY"[k]);
    return offset.value;
}

bool c_axis_evaluate(Evaluation *run, Vec3 *offset, Error *error)
{
    Pairs pairs = {.run = run, .traced = setting_given(run->settings, "c_profiles")};
    if (!run_table(run, pairs.traced ? "c_profiles" : "c_grooves", &pairs.table, error) ||
        !check_rows(&pairs.table, error)) {
        return false;
    }
    pairs.traces = pairs.traced ? traces_start(run, &pairs.table, POSITION, HEIGHT,
                                               "Grooves cut at C = 0° and 180°")
                                : (Traces){0};
    Groups groups = table_groups_by_number(run->arena, &pairs.table, COMMANDED);
    for (size_t i = 0; i < 2 * groups.count; i++) {
        if (!add_pair(&pairs, &groups.items[i / 2], (int)(i % 2), error)) {
            return false;
        }
    }
    traces_finish(&pairs.traces);
    *offset = vec3(0, 0, 0);
    for (int k = 0; k < 2; k++) {
        offset->at[k] = add_offset(run, &pairs, k);
    }
    return true;
}
