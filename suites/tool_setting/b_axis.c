#include "suites/tool_setting/b_axis.h"

#include "engine/base/number.h"
#include "engine/input/table/groups.h"
#include "suites/tool_setting/traces.h"

enum { ANGLE, DEPTH, ALONG = DEPTH, HEIGHT };
enum { DX, DZ, COMMANDED };
enum { CURVE_POINTS = 60 };

/* Noise in the depths that grows by more than this in an offset deserves a warning. */
#define WORRYING_GAIN 20

const ColumnSpec B_GROOVE_COLUMNS[] = {
    {"b", COLUMN_NUMBER, "deg", .help = "the B angle at which the groove was cut"},
    {"depth", COLUMN_NUMBER, "um", .help = "its depth, positive into the material"},
    {0},
};

const ColumnSpec B_PROFILE_COLUMNS[] = {
    {"b", COLUMN_NUMBER, "deg", .per_file = true,
     .help = "the B angle at which the groove was cut; one trace per angle"},
    {"x", COLUMN_NUMBER, "mm", .help = "the position across the groove"},
    {"z", COLUMN_NUMBER, "um", .help = "the height, positive out of the material"},
    {0},
};

typedef struct {
    double angle;
    Estimate depth;
} Cut;

typedef LIST(Cut) Cuts;

static const char *degrees_text(Arena *arena, double angle)
{
    return arena_string(arena, number_exact(round(angle / DEG * 1e6) / 1e6 + 0.0).text);
}

static bool read_cuts(Evaluation *run, const char *key, Cuts *cuts, Error *error)
{
    Table table;
    if (!run_table(run, key, &table, error)) {
        return false;
    }
    bool traced = name_equal(key, "b_profiles");
    Traces traces = traced ? traces_start(run, &table, ALONG, HEIGHT, "Grooves cut at the B angles")
                           : (Traces){0};
    Groups groups = table_groups_by_number(run->arena, &table, ANGLE);
    for (size_t g = 0; g < groups.count; g++) {
        const Indices *rows = &groups.items[g].rows;
        double angle = table.columns[ANGLE].numbers[rows->items[0]];
        const char *degrees = degrees_text(run->arena, angle);
        Groove groove;
        if (traced && !traces_groove(&traces, rows, arena_printf(run->arena, "B = %s°", degrees),
                                     &groove, error)) {
            return false;
        }
        Tally depths = {0};
        for (size_t i = 0; i < (traced ? 1 : rows->count); i++) {
            Estimate depth = traced ? groove.depth
                                    : (Estimate){table.columns[DEPTH].numbers[rows->items[i]], NAN};
            LIST_PUSH(run->arena, cuts, (Cut){angle, depth});
            tally_add(&depths, depth.value);
        }
        if (depths.low < 0) {
            return FAIL(
                error, table_place(&table, rows->items[0]),
                "the depth at B = %s° is negative; give depths as positive into the material",
                degrees);
        }
        run_estimate(run, arena_printf(run->arena, "depth.b%s", degrees),
                     traced ? groove.depth : tally_estimate(&depths));
    }
    traces_finish(&traces);
    return true;
}

static void fill_row(double angle, double *row, size_t size)
{
    const double terms[] = {sin(angle), 1 - cos(angle), 1};
    for (size_t j = 0; j < size; j++) {
        row[j] = terms[j];
    }
}

/* With no groove to spare, the traces' own uncertainties are all that there is to go by. */
static Estimate estimate_of(Arena *arena, const Fit *fit, Cuts cuts, size_t parameter)
{
    Estimate estimate = fit_estimate(fit, parameter);
    const double *weights = fit_weights_at(arena, fit, parameter);
    double carried = 0;
    for (size_t i = 0; i < cuts.count; i++) {
        carried = hypot(carried, weights[i] * cuts.items[i].depth.uncertainty);
    }
    return (Estimate){estimate.value, isnan(estimate.uncertainty) ? carried : estimate.uncertainty};
}

static void draw(Evaluation *run, Cuts cuts, const Fit *fit, double commanded)
{
    Figure *figure =
        run_figure(run, "Groove depth against B", axis("B", "deg"), axis("Depth", "um"));
    figure->narrow = true;
    Series *curve = figure_series(figure, "Model", STYLE_LINE, INK_SECOND);
    Series *measured = figure_series(figure, "Grooves", STYLE_POINTS, INK_FIRST);
    double low = 0;
    double high = 0;
    for (size_t i = 0; i < cuts.count; i++) {
        series_add(measured, cuts.items[i].angle, cuts.items[i].depth.value);
        low = fmin(low, cuts.items[i].angle);
        high = fmax(high, cuts.items[i].angle);
    }
    for (int i = 0; i <= CURVE_POINTS; i++) {
        double angle = low + (high - low) * i / CURVE_POINTS;
        series_add(curve, angle,
                   commanded + fit->parameters[DX] * sin(angle) +
                       fit->parameters[DZ] * (1 - cos(angle)));
    }
}

static void add_results(Evaluation *run, Cuts cuts, const Fit *fit, double commanded)
{
    run_estimate(run, "b_dx", estimate_of(run->arena, fit, cuts, DX));
    run_estimate(run, "b_dz", estimate_of(run->arena, fit, cuts, DZ));
    Estimate depth = isnan(commanded) ? estimate_of(run->arena, fit, cuts, COMMANDED)
                                      : (Estimate){commanded, NAN};
    run_estimate(run, "b_depth", depth);
    Metric *rms = run_metric(run, "b_fit_rms", fit->count > fit->size ? fit->rms : 0);
    if (fit->count == fit->size) {
        run_doubt(run, rms, NAN, "there is no groove to spare");
    }
    double gain_x = sqrt(fit->cofactors[DX * (fit->size + 1)]);
    double gain_z = sqrt(fit->cofactors[DZ * (fit->size + 1)]);
    run_metric(run, "b_gain_dx", gain_x);
    run_metric(run, "b_gain_dz", gain_z);
    if (fmax(gain_x, gain_z) > WORRYING_GAIN) {
        run_caution(run,
                    "These B angles amplify noise in the depths %.0f times in dx and %.0f times in "
                    "dz. Cut at larger angles, on both sides of zero.",
                    gain_x, gain_z);
    }
    draw(run, cuts, fit, depth.value);
}

bool b_axis_evaluate(Evaluation *run, Vec3 *offset, Error *error)
{
    const char *key = setting_given(run->settings, "b_profiles") ? "b_profiles" : "b_grooves";
    Cuts cuts = {0};
    if (!read_cuts(run, key, &cuts, error)) {
        return false;
    }
    double commanded = setting_number(run->settings, "depth");
    size_t size = isnan(commanded) ? 3 : 2;
    double *design = NEW_ARRAY(run->arena, double, cuts.count *size);
    double *observed = NEW_ARRAY(run->arena, double, cuts.count);
    for (size_t i = 0; i < cuts.count; i++) {
        fill_row(cuts.items[i].angle, design + i * size, size);
        observed[i] = cuts.items[i].depth.value - (isnan(commanded) ? 0 : commanded);
    }
    Fit fit;
    if (!fit_linear(run->arena, design, observed, cuts.count, size, &fit) ||
        fit.cofactors[DX] + fit.cofactors[size + DZ] > 1e10) {
        return FAIL(error, setting_place(run->settings, key),
                    "the grooves have too few different B angles to give the offsets; cut at %s, "
                    "such as -30, 0 and 30 deg",
                    isnan(commanded) ? "three or more angles"
                                     : "two or more angles other than zero");
    }
    add_results(run, cuts, &fit, commanded);
    *offset = vec3(fit.parameters[DX], 0, fit.parameters[DZ]);
    run_action(run, "At B = 0 the tool point lies %s µm in X and %s µm in Z from the B axis.",
               number_signed(run->arena, offset->x / UM, 3),
               number_signed(run->arena, offset->z / UM, 3));
    return true;
}
