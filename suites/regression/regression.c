#include "suites/regression/regression.h"

#include "engine/run/evaluation.h"
#include "engine/run/simulation.h"
#include "suites/regression/coverage.h"

/* Chance makes a few clean readings look imperfect. More doubts than this share are the method's
 * fault. */
#define MOST_CLEAN_DOUBTS 0.05

static bool has_virtual_machine(const Schema *suite)
{
    return ((const SuiteDescriptor *)suite)->imperfections != NULL;
}

static const KeySpec KEYS[] = {
    {"method", KEY_WORD, .required = true, .admits = has_virtual_machine,
     .help = "the suite to try"},
    {"trials", KEY_INTEGER, .fallback = "100", .least = "1", .most = "100000",
     .help = "how many virtual machines to draw"},
    {"seed", KEY_INTEGER, .fallback = "1", .least = "0", .most = "1e15",
     .help = "the same seed draws the same machines"},
    {"noise", KEY_QUANTITY, "um", .least = "0 um", .most = "1 mm",
     .help = "the standard deviation of a reading; by default one that suits the method"},
    {"imperfect", KEY_TEXT, .fallback = "no",
     .help = "yes gives the machines each of the method's imperfections in turn; or name one"},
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
     .help = "of the trials that were not doubted; about 95 if that is honest; where the method "
             "states one"},
    {"uncertainty_ratio", .label = "Stated uncertainty over what was needed",
     .help = "the median U over the 95th percentile of the misses, for the result where that is "
             "largest"},
    {"doubted", "%", .label = "Trials that were doubted",
     .help = "those in which the method marked a result as unreliable"},
    {"failed_trials", .label = "Trials that failed",
     .help = "those that ended in error, and on clean machines those that were doubted, if they "
             "are over 5 %"},
    {0},
};

typedef struct {
    Tally before, after; /* of each trial's RMS */
    double largest;
    Coverage coverage;
    size_t trials, doubted, failed;
    Series *rms_series, *max_series;
} Totals;

static void add_trial(Arena *arena, Totals *totals, const Trial *trial, const char *imperfection)
{
    if (trial->before.count) {
        tally_add(&totals->before, tally_rms(&trial->before));
    }
    tally_add(&totals->after, tally_rms(&trial->after));
    totals->largest = fmax(totals->largest, tally_largest(&trial->after));
    for (size_t i = 0; i < trial->results.count; i++) {
        coverage_add(arena, &totals->coverage, imperfection, &trial->results.items[i]);
    }
    series_add(totals->rms_series, (double)totals->trials, tally_rms(&trial->after));
    if (trial->after.count > 1) {
        series_add(totals->max_series, (double)totals->trials, tally_largest(&trial->after));
    }
}

static void try_once(Evaluation *run, const TrialPlan *plan, Totals *totals)
{
    Trial trial;
    Error error;
    bool done = trial_run(run->arena, plan, &trial, &error);
    totals->trials++;
    totals->doubted += done && trial.doubted;
    if (done && !trial.doubted) {
        add_trial(run->arena, totals, &trial, plan->imperfection);
    } else if (!done && !totals->failed++) {
        run_caution(run,
                    "Trial %zu was the first to fail, and failed trials are left out of the other "
                    "results: %s.",
                    totals->trials, error.text);
    }
}

static void add_metrics(Evaluation *run, const Totals *totals)
{
    bool has_none = !totals->after.count;
    Metric *metrics[5] = {run_metric(run, "residual_rms", tally_rms(&totals->after)),
                          run_metric(run, "residual_max", totals->largest)};
    if (totals->before.count || has_none) {
        metrics[2] = run_metric(run, "improvement",
                                1 - tally_rms(&totals->after) / tally_rms(&totals->before));
    }
    if (totals->coverage.count || has_none) {
        metrics[3] = run_metric(run, "coverage", coverage_share(&totals->coverage));
        metrics[4] = run_metric(run, "uncertainty_ratio",
                                has_none ? NAN : coverage_list(run, &totals->coverage));
    }
    run_metric(run, "doubted", (double)totals->doubted / (double)totals->trials);
    run_metric(run, "failed_trials", (double)totals->failed);
    for (size_t i = 0; i < COUNT_OF(metrics) && has_none; i++) {
        run_doubt(run, metrics[i], NAN, "every trial failed or was doubted");
    }
}

static bool choose_imperfections(Evaluation *run, const SuiteDescriptor *method, Strings *chosen,
                                 Error *error)
{
    const char *word = setting_text_or(run->settings, "imperfect", "");
    int named = name_choice(word, method->imperfections);
    Strings all = text_split(run->arena, method->imperfections, '|');
    *chosen = named >= 0                ? (Strings){all.items + named, 1, 1}
              : name_equal(word, "yes") ? all
                                        : (Strings){0};
    return chosen->count || name_equal(word, "no") ||
           FAIL(error, setting_place(run->settings, "imperfect"),
                "%s has no imperfection '%.40s'; write yes, no, or one of %s", method->schema.name,
                word, text_join(run->arena, all, ", "));
}

static bool evaluate(Evaluation *run, Error *error)
{
    const Settings *settings = run->settings;
    TrialPlan plan = {run->suites, suites_find(run->suites, setting_text(settings, "method")),
                      .noise = setting_number(settings, "noise")};
    Strings imperfections;
    if (!choose_imperfections(run, plan.method, &imperfections, error)) {
        return false;
    }
    Random seeds = random_seeded((uint64_t)setting_number(settings, "seed"));
    run_set_origin(run, ORIGIN_SIMULATED);
    Figure *figure =
        run_figure(run,
                   arena_printf(run->arena, "Distance from the truth in each trial of %s",
                                plan.method->schema.name),
                   axis("Trial", NULL), axis("Residual", "um"));
    Totals totals = {.largest = NAN,
                     .max_series = figure_series(figure, "Largest", STYLE_POINTS, INK_SECOND)};
    totals.rms_series = figure_series(figure, "RMS", STYLE_POINTS, INK_FIRST);
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
    while ((double)totals.trials < setting_number(settings, "trials")) {
        plan.seed = random_bits(&seeds);
        plan.imperfection =
            imperfections.count ? imperfections.items[totals.trials % imperfections.count] : NULL;
        try_once(run, &plan, &totals);
    }
    if (!imperfections.count &&
        (double)totals.doubted > MOST_CLEAN_DOUBTS * (double)totals.trials) {
        totals.failed += totals.doubted;
        run_caution(run,
                    "The method doubted %zu of its results on clean machines, so those trials "
                    "count as failed.",
                    totals.doubted);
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
    .remedy = "The software is less accurate than it should be. Do not use this method until the "
              "cause is known.",
    .evaluate = evaluate,
    .simulate = simulate,
};
