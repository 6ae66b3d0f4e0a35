#include "suites/thermal/settling.h"

#include "engine/base/units.h"

#include <math.h>

enum { AMPLITUDE, LOG_TIME_CONSTANT, FIRST_OFFSET };
enum { SEARCH_STEPS = 70 };

/* The search for tau runs from a ten-thousandth to a thousand times the log's length. */
#define SEARCH_START 1e-4
#define SEARCH_SPAN 1e7
#define TIME_SLACK 1e-6
/* The first hour may go unread for this long between readings, and at its end. */
#define LONGEST_GAP (45 * MINUTE)
#define LONGEST_LAST_GAP (30 * MINUTE)
#define HARMLESS_GAP (10 * MINUTE)

double log_duration(const Log *log)
{
    return log->time[log->count - 1];
}

double logs_duration(Logs logs)
{
    double longest = 0;
    for (size_t i = 0; i < logs.count; i++) {
        longest = fmax(longest, log_duration(&logs.items[i]));
    }
    return longest;
}

static double risen(double time, double time_constant)
{
    return -expm1(-time / time_constant);
}

/* For a given tau the model is linear. Fills the parameters and returns the sum of squares. */
static double fit_at(Logs logs, double time_constant, double *parameters, double *mean_rises)
{
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (size_t k = 0; k < logs.count; k++) {
        const Log *log = &logs.items[k];
        Tally rise = {0};
        Tally length = {0};
        for (size_t i = 0; i < log->count; i++) {
            double x = risen(log->time[i], time_constant);
            double step = x - rise.mean;
            tally_add(&rise, x);
            tally_add(&length, log->length[i]);
            xy += step * (log->length[i] - length.mean);
        }
        xx += rise.scatter;
        yy += length.scatter;
        mean_rises[k] = rise.mean;
        parameters[FIRST_OFFSET + k] = length.mean;
    }
    parameters[AMPLITUDE] = xy / xx;
    parameters[LOG_TIME_CONSTANT] = log(time_constant);
    for (size_t k = 0; k < logs.count; k++) {
        parameters[FIRST_OFFSET + k] -= parameters[AMPLITUDE] * mean_rises[k];
    }
    return fmax(yy - xy * xy / xx, 0);
}

/* Real logs give the sum of squares several minima, so the solver starts from the best of a scan.
 */
static double search(Arena *arena, Logs logs, double *parameters)
{
    double *mean_rises = NEW_ARRAY(arena, double, logs.count);
    double least = INFINITY;
    double best = NAN;
    for (int step = 0; step <= SEARCH_STEPS; step++) {
        double time_constant =
            logs_duration(logs) * SEARCH_START * pow(SEARCH_SPAN, (double)step / SEARCH_STEPS);
        double squares = fit_at(logs, time_constant, parameters, mean_rises);
        if (squares < least) {
            least = squares;
            best = time_constant;
        }
    }
    return fit_at(logs, best, parameters, mean_rises);
}

static double residual(const void *data, size_t index, const double *parameters, double *gradient)
{
    const Logs *logs = data;
    size_t k = 0;
    for (; index >= logs->items[k].count; k++) {
        index -= logs->items[k].count;
    }
    double time = logs->items[k].time[index];
    double time_constant = exp(parameters[LOG_TIME_CONSTANT]);
    double rise = risen(time, time_constant);
    gradient[AMPLITUDE] = rise;
    gradient[LOG_TIME_CONSTANT] = -parameters[AMPLITUDE] * (1 - rise) * time / time_constant;
    gradient[FIRST_OFFSET + k] = 1;
    return logs->items[k].length[index] - parameters[FIRST_OFFSET + k] -
           parameters[AMPLITUDE] * rise;
}

static void add_uncertainties(Arena *arena, const Fit *fit, Warmup *warmup)
{
    double *gradient = NEW_ARRAY(arena, double, fit->size);
    warmup->amplitude = fit_estimate(fit, AMPLITUDE);
    warmup->time_constant.uncertainty =
        warmup->time_constant.value * fit_estimate(fit, LOG_TIME_CONSTANT).uncertainty;
    gradient[AMPLITUDE] = warmup->time_constant.value / warmup->amplitude.value;
    gradient[LOG_TIME_CONSTANT] = warmup->settling_time.value;
    warmup->settling_time.uncertainty =
        warmup->settling_time.value > 0 ? fit_uncertainty_of(fit, gradient) : NAN;
}

bool warmup_fit(Arena *arena, Logs logs, double band, Warmup *warmup)
{
    Model model = {.size = FIRST_OFFSET + logs.count, .data = &logs, .residual = residual};
    for (size_t k = 0; k < logs.count; k++) {
        model.count += logs.items[k].count;
    }
    double *start = NEW_ARRAY(arena, double, model.size);
    double squares = search(arena, logs, start);
    if (model.count <= model.size || !isfinite(start[AMPLITUDE])) {
        return false;
    }
    Fit fit;
    bool converged = fit_nonlinear(arena, &model, start, &fit);
    double *best = converged ? fit.parameters : start;
    double time_constant = exp(best[LOG_TIME_CONSTANT]);
    *warmup = (Warmup){
        .amplitude = {best[AMPLITUDE], NAN},
        .time_constant = {time_constant, NAN},
        .settling_time = {time_constant * log(fmax(fabs(best[AMPLITUDE]) / band, 1)), NAN},
        .rms = converged ? fit.rms : sqrt(squares / (double)model.count),
        .offsets = best + FIRST_OFFSET,
        .too_slow = time_constant > 5 * logs_duration(logs),
        .converged = converged,
    };
    if (converged) {
        add_uncertainties(arena, &fit, warmup);
    }
    return true;
}

double warmup_length(const Warmup *warmup, size_t log, double time)
{
    return warmup->offsets[log] +
           warmup->amplitude.value * risen(time, warmup->time_constant.value);
}

/* How many readings lie before `time`. */
static size_t count_before(const Log *log, double time)
{
    size_t count = 0;
    while (count < log->count && log->time[count] < time) {
        count++;
    }
    return count;
}

/* The number of readings up to and including the last one outside the band. */
static size_t count_unsettled(const Log *log, double centre, double band)
{
    size_t count = log->count;
    while (count && fabs(log->length[count - 1] - centre) <= band * (1 + 1e-9)) {
        count--;
    }
    return count;
}

/* Noise can put the first reading a band away from another in a log that goes nowhere. */
static bool is_level(Arena *arena, const Log *log, double band)
{
    Fit line;
    if (!fit_line(arena, log->time, log->length, log->count, &line)) {
        return false;
    }
    Estimate slope = fit_estimate(&line, 1);
    double of_noise = slope.uncertainty * log_duration(log);
    return fabs(slope.value) * log_duration(log) <= fmin(fmax(of_noise, band / 2), band);
}

static bool has_gap_in_first_hour(Arena *arena, const Log *log)
{
    if (log_duration(log) < HOUR - TIME_SLACK) {
        return false;
    }
    size_t count = count_before(log, HOUR + TIME_SLACK);
    double unread = HOUR - log->time[count - 1];
    if (unread > LONGEST_LAST_GAP - TIME_SLACK) {
        return true;
    }
    Gap gap = widest_gap(arena, log->time, count);
    double usual = fmax(gap.usual, widest_gap(arena, log->time, log->count).usual);
    return gap.to - gap.from > LONGEST_GAP || unread > fmax(usual, HARMLESS_GAP) + TIME_SLACK;
}

Observation log_observe(Arena *arena, const Log *log, double band, double hold)
{
    size_t tail = count_before(log, log_duration(log) - hold - TIME_SLACK);
    Tally all = tally_of(log->length, log->count);
    Tally first_hour = tally_of(log->length, count_before(log, HOUR + TIME_SLACK));
    size_t unsettled =
        count_unsettled(log, tally_of(log->length + tail, log->count - tail).mean, band);
    Fit line;
    bool has_rate = fit_line(arena, log->time + tail, log->length + tail, log->count - tail, &line);
    return (Observation){
        .settled = unsettled < log->count ? log->time[unsettled] : NAN,
        .last_unsettled = unsettled ? log->time[unsettled - 1] : NAN,
        .never_drifts = !count_unsettled(log, log->length[0], band) ||
                        (!unsettled && is_level(arena, log, band)),
        .range = tally_range(&all),
        .range_first_hour = tally_range(&first_hour),
        .gap_in_first_hour = has_gap_in_first_hour(arena, log),
        .final_rate = has_rate ? fit_estimate(&line, 1) : (Estimate){NAN, NAN},
    };
}
