#include "suites/thermal/thermal.h"

#include "suites/thermal/readings.h"

enum { CURVE_POINTS = 120 };

static const KeySpec KEYS[] = {
    {"data", KEY_FILE, .required = true, .columns = LOG_COLUMNS,
     .help = "the log of tool length against time"},
    {"band", KEY_QUANTITY, "um", .fallback = "1 um", .least = "1 nm",
     .help = "how near its final length the tool counts as settled"},
    {"hold", KEY_QUANTITY, "min", .fallback = "30 min", .least = "1 s",
     .help = "how long the log must go on after settling"},
    {"from", KEY_MOMENT, "min", .help = "leave out readings before this time"},
    {"to", KEY_MOMENT, "min", .help = "leave out readings after this time"},
    {0},
};

static const MetricSpec METRICS[] = {
    {"amplitude", "um", .label = "Total growth", .help = "A of the model, signed"},
    {"time_constant", "min", .label = "Time constant", .help = "tau of the model"},
    {"settling_time", "min", .label = "Settling time", .help = "tau ln(abs(A) / band), or 0"},
    {"settling_time_observed", "min", .label = "Settling time, as observed",
     .help = "the first reading from which all stay within `band` of the mean of the last `hold`"},
    {"drift_range", "um", .label = "Drift over the whole log",
     .help = "largest minus smallest reading"},
    {"drift_60min", "um", .label = "Drift in the first hour",
     .help = "the same for the first 60 min"},
    {"final_rate", "um/h", .label = "Final drift rate",
     .help = "the slope of a line through the last `hold`"},
    {"fit_rms", "um", .label = "Residual of the fit, RMS",
     .help = "root of the mean squared residual"},
    {0},
};

typedef struct {
    Logs logs;
    double band, hold, duration;
    Warmup warmup;
    Observation worst;
    bool seen_to_hold; /* every series goes on for `hold` after it settles */
    const char *misfit;
} Analysis;

static void observe(Evaluation *run, Analysis *analysis)
{
    Observation *worst = &analysis->worst;
    *worst = (Observation){.last_unsettled = NAN, .never_drifts = true, .final_rate = {NAN, NAN}};
    analysis->seen_to_hold = true;
    for (size_t i = 0; i < analysis->logs.count; i++) {
        const Log *log = &analysis->logs.items[i];
        Observation one = log_observe(run->arena, log, analysis->band, analysis->hold);
        analysis->seen_to_hold &= one.settled + analysis->hold <= log_duration(log) + 1e-6;
        worst->settled =
            isnan(one.settled) || one.settled > worst->settled ? one.settled : worst->settled;
        worst->last_unsettled = fmax(worst->last_unsettled, one.last_unsettled);
        worst->never_drifts &= one.never_drifts;
        worst->range = fmax(worst->range, one.range);
        worst->range_first_hour = fmax(worst->range_first_hour, one.range_first_hour);
        worst->gap_in_first_hour |= one.gap_in_first_hour;
        if (isnan(worst->final_rate.value) ||
            fabs(one.final_rate.value) > fabs(worst->final_rate.value)) {
            worst->final_rate = one.final_rate;
        }
    }
}

static const char *misfit_of(Evaluation *run, const Analysis *analysis)
{
    const Warmup *warmup = &analysis->warmup;
    if (warmup->rms > analysis->band) {
        return arena_printf(
            run->arena, "the readings stray from it by %.2f µm RMS, more than the band of %g µm",
            warmup->rms / UM, analysis->band / UM);
    }
    if (warmup->too_slow) {
        return "the readings do not level off within the log";
    }
    return warmup->converged ? NULL : "the readings do not determine a time constant";
}

static void add_fitted(Evaluation *run, const Analysis *analysis)
{
    static const char misfit[] = "the model does not fit";
    Warmup warmup = analysis->warmup;
    bool steady = analysis->worst.never_drifts;
    if (analysis->misfit) {
        warmup.amplitude.uncertainty = warmup.time_constant.uncertainty =
            warmup.settling_time.uncertainty = NAN;
    }
    if (!warmup.converged) { /* the values would only be those at which the search gave up */
        warmup.amplitude.value = warmup.time_constant.value = warmup.settling_time.value = NAN;
    }
    Metric *amplitude = run_estimate(run, "amplitude", warmup.amplitude);
    Metric *time_constant = run_estimate(run, "time_constant", warmup.time_constant);
    Estimate settling = steady ? (Estimate){0, NAN} : warmup.settling_time;
    Metric *settling_time = run_estimate(run, "settling_time", settling);
    if (analysis->misfit) {
        run_doubt(run, amplitude, NAN, misfit);
        run_doubt(run, time_constant, NAN, misfit);
    }
    if (analysis->misfit && !steady) {
        run_doubt(run, settling_time, analysis->worst.last_unsettled + 1e-6, misfit);
        run_caution(run,
                    "The model does not fit this spindle: %s. Total growth, time constant and "
                    "settling time are unreliable.",
                    analysis->misfit);
        run_action(run, "Judge the warm-up from the readings and the observed settling time. Look "
                        "for overshoot or chiller cycles, or log for longer.");
    } else if (settling.value + analysis->hold > analysis->duration + 1e-6) {
        run_doubt(run, settling_time, fmin(settling.value, analysis->duration + 1e-6),
                  "the log ends too early to confirm it");
        run_caution(run, "The log ends at %.0f min, too early to confirm the settling time.",
                    analysis->duration / MINUTE);
        run_action(run, "Log again for at least %.0f min.",
                   ceil((settling.value + analysis->hold) / MINUTE));
    } else if (settling.value == 0) {
        run_action(run, "No warm-up is needed: the length stays within %g µm of its final value.",
                   analysis->band / UM);
    } else {
        run_action(run, "Warm the spindle up for at least %.0f min before measuring the tool.",
                   ceil((settling.value + fmax(settling.uncertainty, 0)) / MINUTE));
    }
}

static void compare_settling_times(Evaluation *run, const Analysis *analysis)
{
    const Observation *worst = &analysis->worst;
    double fitted = analysis->warmup.settling_time.value;
    if (analysis->misfit || worst->never_drifts) {
        return;
    }
    if (worst->last_unsettled > 2 * fitted + analysis->hold) {
        run_caution(
            run,
            "The model settles at %.0f min, but a reading is outside the band as late as "
            "%.0f min. Look for chiller cycles or a slow drift before relying on the model.",
            fitted / MINUTE, worst->last_unsettled / MINUTE);
    } else if (fitted > 2 * worst->settled + analysis->hold) {
        run_caution(run,
                    "The model settles at %.0f min, but the readings look settled from %.0f min. "
                    "Log for longer before relying on the observed time.",
                    fitted / MINUTE, worst->settled / MINUTE);
    }
}

static void add_observed(Evaluation *run, const Analysis *analysis)
{
    const Observation *worst = &analysis->worst;
    Metric *settled = run_metric(run, "settling_time_observed", worst->settled);
    if (!analysis->seen_to_hold) {
        run_doubt(run, settled, worst->last_unsettled + 1e-6,
                  "a series ends before it has stayed in the band for the hold time");
    }
    run_metric(run, "drift_range", worst->range);
    Metric *first_hour = run_metric(run, "drift_60min", worst->range_first_hour);
    if (analysis->duration < HOUR - 1e-6) {
        run_doubt(run, first_hour, worst->range_first_hour, "the log is shorter than an hour");
    } else if (worst->gap_in_first_hour) {
        run_doubt(run, first_hour, worst->range_first_hour, "much of that hour has no readings");
    }
    Metric *rate = run_estimate(run, "final_rate", worst->final_rate);
    if (isnan(worst->final_rate.value)) {
        run_doubt(run, rate, NAN, "the hold time holds only one reading");
    }
    run_metric(run, "fit_rms", analysis->warmup.rms);
}

static void draw_model(Figure *figure, const Analysis *analysis)
{
    const Warmup *warmup = &analysis->warmup;
    Series *curve = figure_series(figure, analysis->misfit ? "Model (does not fit)" : "Model",
                                  STYLE_LINE, INK_SECOND);
    for (int i = 0; i <= CURVE_POINTS; i++) {
        double time = analysis->duration * i / CURVE_POINTS;
        series_add(curve, time, warmup_length(warmup, 0, time) - warmup->offsets[0]);
    }
    if (analysis->misfit) {
        return;
    }
    Series *band =
        figure_series(figure, arena_printf(figure->arena, "Band, ±%g µm", analysis->band / UM),
                      STYLE_BAND, INK_MUTED);
    series_add_extent(band, 0, warmup->amplitude.value, analysis->band);
    series_add_extent(band, analysis->duration, warmup->amplitude.value, analysis->band);
    if (!analysis->worst.never_drifts && warmup->settling_time.value <= analysis->duration) {
        figure_mark(figure, warmup->settling_time.value, NAN, "Settling time", INK_MUTED);
    }
}

static void draw(Evaluation *run, const Analysis *analysis)
{
    static const Ink inks[] = {INK_FIRST, INK_THIRD, INK_FOURTH};
    Figure *readings = run_figure(run, "Change of length during the warm-up", axis("Time", "min"),
                                  axis("Change of length", "um"));
    Figure *residuals =
        run_figure(run, "Readings minus the model", axis("Time", "min"), axis("Residual", "um"));
    readings->narrow = residuals->narrow = true;
    for (size_t k = 0; k < analysis->logs.count; k++) {
        const Log *log = &analysis->logs.items[k];
        Ink ink = inks[k % COUNT_OF(inks)];
        Series *measured = figure_series(readings,
                                         k >= COUNT_OF(inks) ? NULL
                                         : *log->name        ? log->name
                                                             : "Readings",
                                         STYLE_POINTS, ink);
        Series *left = figure_series(residuals, NULL, STYLE_POINTS, ink);
        for (size_t i = 0; i < log->count; i++) {
            series_add(measured, log->time[i], log->length[i] - analysis->warmup.offsets[k]);
            series_add(left, log->time[i],
                       log->length[i] - warmup_length(&analysis->warmup, k, log->time[i]));
        }
    }
    figure_mark(residuals, NAN, 0, NULL, INK_MUTED);
    draw_model(readings, analysis);
}

static bool evaluate(Evaluation *run, Error *error)
{
    Analysis analysis = {.band = setting_number(run->settings, "band"),
                         .hold = setting_number(run->settings, "hold")};
    if (!logs_read(run, &analysis.logs, error)) {
        return false;
    }
    analysis.duration = logs_duration(analysis.logs);
    if (!warmup_fit(run->arena, analysis.logs, analysis.band, &analysis.warmup)) {
        return FAIL(error, setting_place(run->settings, "data"),
                    "there are too few readings for a fit; log at least %zu, at different times",
                    analysis.logs.count + 3);
    }
    observe(run, &analysis);
    analysis.misfit = misfit_of(run, &analysis);
    add_fitted(run, &analysis);
    add_observed(run, &analysis);
    compare_settling_times(run, &analysis);
    run_note(run, "The tool counts as settled within %g µm of its final length, held for %g min.",
             analysis.band / UM, analysis.hold / MINUTE);
    draw(run, &analysis);
    return true;
}

const SuiteDescriptor THERMAL_SUITE = {
    .schema = {.name = "thermal", .keys = KEYS, .metrics = METRICS},
    .title = "Spindle warm-up",
    .summary = "how long the spindle must warm up before the tool length settles",
    .method = "The tool length was logged while the spindle warmed up, and L(t) = L₀ + A (1 − "
              "exp(−t/τ)) was fitted to it by least squares. "
              "The settling time is when the growth still to come falls within the band.",
    .evaluate = evaluate,
    .simulate = thermal_simulate,
};
