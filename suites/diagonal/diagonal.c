#include "suites/diagonal/diagonal.h"

#include "engine/machine/error_model.h"
#include "engine/run/error_figures.h"
#include "suites/diagonal/prepare.h"
#include "suites/diagonal/vector_method.h"

static const KeySpec KEYS[] = {
    {"data", KEY_FILE, .required = true, .columns = DIAGONAL_COLUMNS,
     .help = "the laser's readings along the four body diagonals"},
    {0},
};

static const MetricSpec METRICS[] = {
    {"ed", "um", .label = "Diagonal systematic error Ed",
     .help = "the largest range of the mean of the outward and return readings"},
    {"bd", "um", .label = "Diagonal reversal Bd", .help = "the largest difference between the two"},
    {"fit_rms", "um", .label = "Residual of the fit, RMS",
     .help = "of all the readings, from the table that was solved for"},
    {0},
};

/* The largest of several, with an uncertainty that reaches as high as any of theirs. */
static Estimate larger_of(Estimate a, Estimate b)
{
    double value = fmax(a.value, b.value);
    double top = fmax(a.value + a.uncertainty, b.value + b.uncertainty);
    return (Estimate){value, top - value};
}

static void add_metrics(Evaluation *run, Walks walks, Noise noise)
{
    Estimate ed = {0, NAN};
    Numbers reversals = {0};
    bool whole = true;
    for (const Walk *walk = walks.items; walk < walks.items + walks.count; walk++) {
        Numbers means = {0};
        for (const Station *station = walk->stations.items;
             station < walk->stations.items + walk->stations.count; station++) {
            if (isnan(station->out + station->back)) {
                whole = false;
                continue;
            }
            LIST_PUSH(run->arena, &means, (station->out + station->back) / 2);
            LIST_PUSH(run->arena, &reversals, station->out - station->back);
        }
        Tally all = tally_of(means.items, means.count);
        /* The far end has one reading, and any other point the mean of two. */
        ed = larger_of(ed, (Estimate){tally_range(&all),
                                      uncertainty_of_range(
                                          means, (Noise){sqrt(1.5) * noise.error, noise.freedom})});
    }
    Tally all = tally_of(reversals.items, reversals.count);
    Estimate bd = {
        fmax(tally_largest(&all), 0),
        uncertainty_of_largest(reversals, (Noise){sqrt(2) * noise.error, noise.freedom})};
    Metric *metrics[] = {run_estimate(run, "ed", ed), run_estimate(run, "bd", bd)};
    for (size_t i = 0; i < COUNT_OF(metrics) && !whole; i++) {
        run_doubt(run, metrics[i], i ? bd.value : ed.value,
                  "a point on a diagonal lacks its outward or its return reading");
    }
}

static void compare_volume(Evaluation *run, const Walk *walk)
{
    const Setting *corners = setting_find(run->settings, "corners");
    Vec3 way = vec_sub(walk->stops.items[walk->turn].position, walk->stops.items[0].position);
    for (int k = 0; corners && k < LINEAR_COUNT; k++) {
        if (fabs(way.at[k]) <
            0.99 * fabs(corners->numbers[LINEAR_COUNT + k] - corners->numbers[k])) {
            run_fall_short(run, "*", "the diagonals do not reach the `corners` in %c",
                           AXIS_LETTERS[k]);
        }
    }
}

static void note_noise(Evaluation *run, const Separation *separation)
{
    const ErrorTable *table = &separation->table;
    if (isnan(table->noise.volume)) {
        run_caution(run, "No reading is left over to show the noise, so the table has no "
                         "uncertainty. Take more steps.");
        return;
    }
    run_note(run,
             "The readings scatter by %.3f µm. That adds up from step to step, so that the table "
             "may be off by %.2f µm somewhere in the volume.",
             separation->noise.error / UM, table->noise.volume / UM);
    ErrorModel model = error_model_create(run->arena, table, &PLAIN_GEOMETRY);
    Vec3 where;
    error_table_check_noise(run, "The table", table,
                            error_model_largest(run->arena, &model, &where));
}

static void note_missing(Evaluation *run, Walks walks)
{
    size_t missing = 0;
    for (const Walk *walk = walks.items; walk < walks.items + walks.count; walk++) {
        for (size_t i = 0; i < walk->stops.count; i++) {
            missing += isnan(walk->stops.items[i].reading) != 0;
        }
    }
    if (missing) {
        run_note(run, "%zu missing reading%s left out. The others still determine the table.",
                 missing, missing == 1 ? " was" : "s were");
    }
}

static void draw(Evaluation *run, Walks walks)
{
    Figure *figure = run_figure(run, "Along the diagonals (dashed: return)",
                                axis("Distance from the start", "mm"), axis("Deviation", "um"));
    figure->narrow = true;
    for (size_t w = 0; w < walks.count; w++) {
        const Walk *walk = &walks.items[w];
        Series *out = figure_series(figure, walk->name, STYLE_LINE_POINTS, ink_number(w));
        Series *back = figure_series(figure, NULL, STYLE_DASHED, ink_number(w));
        double zero = NAN;
        for (const Station *station = walk->stations.items;
             station < walk->stations.items + walk->stations.count; station++) {
            zero = isnan(zero) ? station->out : zero;
            series_add(out, station->distance, station->out - zero);
            series_add(back, station->distance, station->back - zero);
        }
    }
}

static bool evaluate(Evaluation *run, Error *error)
{
    Table table;
    Walks walks;
    Separation separation;
    if (!run_table(run, "data", &table, error) ||
        !walks_gather(run->arena, &table, &walks, error) ||
        !vector_method(run->arena, walks, &separation, error)) {
        return false;
    }
    FILE *file = run_output(run, "csv", error);
    if (!file) {
        return false;
    }
    error_table_write(&separation.table, run_origin(run), file);
    add_metrics(run, walks, separation.noise);
    compare_volume(run, walks.items);
    run_metric(run, "fit_rms", separation.rms);
    note_missing(run, walks);
    note_noise(run, &separation);
    run_note(run, "No move arrives at an axis's highest position going −, so that entry takes the "
                  "reversal of the position next to it.");
    if (separation.borrowed_lowest) {
        run_note(
            run,
            "Where fewer than three diagonals start at an axis's lowest position, the "
            "part of the reversal there that they cannot see is taken from the next position too.");
    }
    run_action(run,
               "The error table is %s. A misaligned flat mirror looks like a linear error, so "
               "confirm the table's slopes by a direct measurement of each axis.",
               run_output_name(run, "csv"));
    draw(run, walks);
    error_figures_add(run, &separation.table, "");
    return true;
}

const SuiteDescriptor DIAGONAL_SUITE = {
    .schema = {.name = "diagonal",
               .keys = KEYS,
               .prepare_keys = DIAGONAL_PREPARE_KEYS,
               .metrics = METRICS},
    .title = "Laser step diagonals",
    .summary = "from four laser step diagonals to a volumetric error table",
    .method = "Each of the four body diagonals was walked out and back, one axis at a time, while "
              "a laser read the displacement along it. "
              "Every step shows one axis's errors projected on that diagonal. Least squares over "
              "all four parts them into the nine translational errors, in both directions.",
    .not_covered = "a misaligned mirror, a bias of the laser, or a change of temperature from one "
                   "diagonal to the next",
    .remedy = "Measure the positioning, straightness and squareness of each axis to find the "
              "cause, or compensate with the error table. Then walk the diagonals again.",
    .evaluate = evaluate,
    .prepare = diagonal_prepare,
    .simulate = diagonal_simulate,
    .imperfections = "noise|noise-alone",
};
