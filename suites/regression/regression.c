#include "suites/regression/regression.h"

#include "engine/run/evaluation.h"
#include "engine/run/simulation.h"
#include "suites/regression/trial.h"

static const KeySpec KEYS[] = {
    {"method", KEY_WORD, .required = true,
     .choices = "thermal|positioning|diagonal|volumetric|tool-setting|pose|cubic",
     .help = "the suite to try"},
    {"trials", KEY_INTEGER, .fallback = "100", .least = "1", .most = "100000",
     .help = "how many virtual machines to draw"},
    {"seed", KEY_INTEGER, .fallback = "1", .least = "0", .most = "1e15",
     .help = "the same seed draws the same machines"},
    {"noise", KEY_QUANTITY, "um", .least = "0 um", .most = "1 mm",
     .help = "the standard deviation of a reading; by default one that suits the method"},
    {0},
};

static const MetricSpec METRICS[] = {
    {"residual_rms", "um", .label = "Distance from the truth, RMS",
     .help = "of the compensated program's points on the true machine, or else of the estimated "
             "lengths"},
    {"residual_max", "um", .label = "Distance from the truth, largest",
     .help = "the largest of those in any trial"},
    {"improvement", "%", .label = "Improvement on the true machine",
     .help = "100 (1 - RMS after / RMS before), where the method compensates"},
    {"coverage", "%", .label = "Truth within the stated uncertainty",
     .help = "about 95 if that is honest; where the method states one"},
    {"failed_trials", .label = "Trials that failed",
     .help = "those that ended in error or gave an unreliable result"},
    {0},
};

typedef struct {
    Tally before, after; /* of each trial's RMS */
    double largest;
    size_t stated, covered, failed;
    Series *rms_series, *max_series;
} Totals;

static void add_trial(Totals *totals, const Trial *trial, size_t number)
{
    if (trial->before.count) {
        tally_add(&totals->before, tally_rms(&trial->before));
    }
    tally_add(&totals->after, tally_rms(&trial->after));
    totals->largest = fmax(totals->largest, tally_largest(&trial->after));
    totals->stated += trial->stated;
    totals->covered += trial->covered;
    series_add(totals->rms_series, (double)number, tally_rms(&trial->after));
    if (trial->after.count > 1) {
        series_add(totals->max_series, (double)number, tally_largest(&trial->after));
    }
}

static void add_metrics(Evaluation *run, const Totals *totals)
{
    Metric *metrics[4] = {run_metric(run, "residual_rms", tally_rms(&totals->after)),
                          run_metric(run, "residual_max", totals->largest)};
    if (totals->before.count || !totals->after.count) {
        metrics[2] = run_metric(run, "improvement",
                                1 - tally_rms(&totals->after) / tally_rms(&totals->before));
    }
    if (totals->stated || !totals->after.count) {
        metrics[3] =
            run_metric(run, "coverage",
                       totals->stated ? (double)totals->covered / (double)totals->stated : NAN);
    }
    run_metric(run, "failed_trials", (double)totals->failed);
    for (size_t i = 0; i < COUNT_OF(metrics) && !totals->after.count; i++) {
        run_doubt(run, metrics[i], NAN, "every trial failed");
    }
}

static bool evaluate(Evaluation *run, Error *error)
{
    const Settings *settings = run->settings;
    const SuiteDescriptor *method = suites_find(run->suites, setting_text(settings, "method"));
    size_t trials = (size_t)setting_number(settings, "trials");
    Random seeds = random_seeded((uint64_t)setting_number(settings, "seed"));
    run_set_origin(run, ORIGIN_SIMULATED);
    Figure *figure =
        run_figure(run,
                   arena_printf(run->arena, "Distance from the truth in each trial of %s",
                                method->schema.name),
                   axis("Trial", NULL), axis("Residual", "um"));
    Totals totals = {.largest = NAN,
                     .max_series = figure_series(figure, "Largest", STYLE_POINTS, INK_SECOND)};
    totals.rms_series = figure_series(figure, "RMS", STYLE_POINTS, INK_FIRST);
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
    for (size_t number = 1; number <= trials; number++) {
        Trial trial;
        if (trial_run(run->suites, method, random_bits(&seeds), setting_number(settings, "noise"),
                      &trial, error)) {
            add_trial(&totals, &trial, number);
        } else if (!totals.failed++) {
            run_caution(run,
                        "Trial %zu was the first to fail, and failed trials are left out of the "
                        "other results: %s.",
                        number, error->text);
        }
    }
    add_metrics(run, &totals);
    return true;
}

static void simulate(Simulation *simulation)
{
    simulation_set(simulation, "method", "tool-setting");
    simulation_set(simulation, "trials", "50");
    simulation_set(simulation, "limit.improvement", "min 99 %%");
    simulation_set(simulation, "limit.coverage", "90 .. 99 %%");
    simulation_set(simulation, "limit.failed_trials", "max 0");
}

const SuiteDescriptor REGRESSION_SUITE = {
    .schema = {.name = "regression", .keys = KEYS, .metrics = METRICS},
    .title = "Regression on a virtual machine",
    .summary = "how near the truth a method comes, on virtual machines with known errors",
    .method = "Each trial drew the errors of a virtual machine, simulated its readings with noise, "
              "and evaluated them with the real suite. "
              "Where the method compensates, the written program was run on that machine. This "
              "tests the software, and says nothing about any real machine.",
    .is_self_check = true,
    .not_covered = "other virtual machines than those that this seed draws, or any real one",
    .evaluate = evaluate,
    .simulate = simulate,
};
