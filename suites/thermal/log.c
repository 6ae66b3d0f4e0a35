#include "suites/thermal/log.h"

#include "engine/base/units.h"

#include <string.h>

#define TIME_SLACK 1e-6
/* The first hour may go unread for this long between readings, and at its ends. */
#define LONGEST_GAP (45 * MINUTE)
#define LONGEST_END_GAP (30 * MINUTE)
#define HARMLESS_GAP (10 * MINUTE)
/* A drift that takes longer than this to cross the band is none. */
#define SLOWEST_DRIFT (2 * HOUR)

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

/* The slope of a line through the readings from `first` on. */
static Estimate rate_from(Arena *arena, const Log *log, size_t first, const Residuals *noise)
{
    Fit line;
    if (!fit_line(arena, log->time + first, log->length + first, log->count - first, &line)) {
        return (Estimate){NAN, NAN};
    }
    fit_as_series(arena, &line, (Indices){0});
    Estimate rate = fit_estimate(&line, 1);
    if (noise) {
        double *weights = NEW_ARRAY(arena, double, log->count);
        memcpy(weights + first, fit_weights_at(arena, &line, 1), line.count * sizeof *weights);
        Covariance covariance = series_covariance(arena, noise, (const double *[]){weights}, 1);
        rate.uncertainty = fmax(rate.uncertainty, covariance_uncertainty_at(&covariance, 0));
    }
    return rate;
}

/* Noise can put the first reading a band away from another in a log that goes nowhere. */
static bool is_level(const Log *log, Estimate rate, double band)
{
    double span = log_duration(log) - log->time[0];
    return fabs(rate.value) * span <= fmin(fmax(rate.uncertainty * span, band / 2), band);
}

static bool is_drift(Estimate rate, double uncertainties, double band)
{
    return fabs(rate.value) > uncertainties * rate.uncertainty &&
           fabs(rate.value) > band / SLOWEST_DRIFT;
}

/* Noise may hide at the end of a log what the whole of it shows, and two weaker signs make one. */
static bool still_rises(Estimate at_end, Estimate overall, double band)
{
    bool agree = !(fabs(at_end.value - overall.value) > at_end.uncertainty);
    return is_drift(at_end, 2, band) || (agree && is_drift(overall, 2, band)) ||
           (at_end.value * overall.value > 0 && is_drift(at_end, 1, band) &&
            is_drift(overall, 1, band));
}

static bool never_drifts(Arena *arena, const Log *log, bool stays_near_end, Estimate final_rate,
                         double band)
{
    bool stays_near_start = !count_unsettled(log, log->length[0], band);
    if (!stays_near_start && !stays_near_end) {
        return false;
    }
    Estimate overall = rate_from(arena, log, 0, NULL);
    return (stays_near_start || is_level(log, overall, band)) &&
           !still_rises(final_rate, overall, band);
}

static bool has_gap_in_first_hour(Arena *arena, const Log *log)
{
    if (log_duration(log) < HOUR - TIME_SLACK) {
        return false;
    }
    size_t count = count_before(log, HOUR + TIME_SLACK);
    double unread = count ? fmax(log->time[0], HOUR - log->time[count - 1]) : HOUR;
    if (unread > LONGEST_END_GAP - TIME_SLACK) {
        return true;
    }
    Gap gap = widest_gap(arena, log->time, count);
    double usual = fmax(gap.usual, widest_gap(arena, log->time, log->count).usual);
    return gap.to - gap.from > LONGEST_GAP || unread > fmax(usual, HARMLESS_GAP) + TIME_SLACK;
}

Observation log_observe(Arena *arena, const Log *log, const Residuals *noise, double band,
                        double hold)
{
    size_t tail = count_before(log, log_duration(log) - hold - TIME_SLACK);
    Tally all = tally_of(log->length, log->count);
    Tally first_hour = tally_of(log->length, count_before(log, HOUR + TIME_SLACK));
    size_t unsettled =
        count_unsettled(log, tally_of(log->length + tail, log->count - tail).mean, band);
    Estimate final_rate = rate_from(arena, log, tail, noise);
    double settled = unsettled < log->count ? log->time[unsettled] : NAN;
    return (Observation){
        .settled = settled,
        .seen_to_hold = settled + hold <= log_duration(log) + TIME_SLACK,
        .last_unsettled = unsettled ? log->time[unsettled - 1] : NAN,
        .never_drifts = never_drifts(arena, log, !unsettled, final_rate, band),
        .range = tally_range(&all),
        .range_first_hour = tally_range(&first_hour),
        .gap_in_first_hour = has_gap_in_first_hour(arena, log),
        .final_rate = final_rate,
    };
}
