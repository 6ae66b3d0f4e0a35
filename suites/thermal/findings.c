#include "suites/thermal/findings.h"

#include "engine/base/units.h"

/* A time constant of more logs than this is no more than a slope. */
#define SLOWEST_IN_LOGS 5
/* A spindle whose readings get so many bands from its final value has not settled. */
#define GROSS_STRAY 2

static const Observation NOTHING_YET = {.last_unsettled = NAN,
                                        .seen_to_hold = true,
                                        .never_drifts = true,
                                        .range_first_hour = NAN,
                                        .final_rate = {NAN, NAN}};

static void keep_worst(Observation *worst, const Observation *one)
{
    worst->settled =
        isnan(one->settled) || one->settled > worst->settled ? one->settled : worst->settled;
    worst->last_unsettled = fmax(worst->last_unsettled, one->last_unsettled);
    worst->seen_to_hold &= one->seen_to_hold;
    worst->never_drifts &= one->never_drifts;
    worst->range = fmax(worst->range, one->range);
    worst->range_first_hour = fmax(worst->range_first_hour, one->range_first_hour);
    worst->gap_in_first_hour |= one->gap_in_first_hour;
    if (isnan(worst->final_rate.value) ||
        fabs(one->final_rate.value) > fabs(worst->final_rate.value)) {
        worst->final_rate = one->final_rate;
    }
}

const char *misfit_of(Arena *arena, const Growth *growth, double duration, double band)
{
    if (growth->fit.rms > band) {
        return arena_printf(
            arena, "the readings stray from it by %.2f µm RMS, more than the band of %g µm",
            growth->fit.rms / UM, band / UM);
    }
    if (growth_time_constant(arena, growth, SLOW).value > SLOWEST_IN_LOGS * duration) {
        return "the readings do not level off within the log";
    }
    return growth->converged ? NULL : "the readings do not determine a time constant";
}

/* Returns the latest first reading. */
static double observe(Arena *arena, Finding *finding, double band, double hold)
{
    const Growth *growth = &finding->warmup->chosen;
    const Logs *logs = &finding->warmup->logs;
    double latest_start = 0;
    for (size_t k = 0; k < logs->count; k++) {
        const Log *log = &logs->items[k];
        Residuals noise = {growth->fit.residuals + growth->restarts.items[k], log->count,
                           .fitted = 1 + 2 * growth->terms};
        bool shows_noise = growth->fit.rms <= band && noise.count > 2 * noise.fitted;
        Observation one = log_observe(arena, log, shows_noise ? &noise : NULL, band, hold);
        keep_worst(&finding->observed, &one);
        latest_start = fmax(latest_start, log->time[0]);
    }
    return latest_start;
}

/* The standard deviation of what changes from one reading to the next. */
static double jitter_of(const Fit *fit)
{
    Tally steps = {0};
    for (size_t i = 1; i < fit->count; i++) {
        tally_add(&steps, fit->residuals[i] - fit->residuals[i - 1]);
    }
    return tally_rms(&steps) / sqrt(2);
}

/* A single wild reading does not count, nor does what jitter alone would add to the band. */
static double stray_after(const Warmup *warmup, double time, double band)
{
    double stray = 0;
    for (size_t k = 0; k < warmup->logs.count; k++) {
        const Log *log = &warmup->logs.items[k];
        double final = growth_offset(&warmup->chosen, k) + growth_at(&warmup->chosen, INFINITY);
        for (size_t i = log->count; log->count >= 5 && i-- > 0 && log->time[i] >= time;) {
            stray = fmax(stray,
                         fabs(median_of_five(log->length, sizeof(double), log->count, i) - final));
        }
    }
    return stray > band + 2 * jitter_of(&warmup->chosen.fit) ? stray : 0;
}

static Finding finding_of(Arena *arena, const Warmup *warmup, double band, double hold)
{
    Finding finding = {warmup, NOTHING_YET, logs_duration(warmup->logs),
                       .settling_time = warmup->settling_time};
    double start = observe(arena, &finding, band, hold);
    finding.misfit = misfit_of(arena, &warmup->chosen, finding.duration, band);
    finding.unread_growth =
        finding.observed.never_drifts ? 0 : fabs(growth_at(&warmup->chosen, start));
    if (finding.observed.never_drifts) { /* whatever came before the first reading is over */
        finding.settling_time = (Estimate){start, start > 0 ? start : NAN};
    } else if (finding.misfit) {
        /* Without a fit, the value would only be that at which the search gave up. */
        finding.settling_time =
            (Estimate){warmup->chosen.converged ? finding.settling_time.value : NAN, NAN};
        finding.doubt = DOUBT_MISFIT;
        finding.at_least = finding.observed.last_unsettled + 1e-6;
        return finding;
    }
    finding.at_least = fmin(finding.settling_time.value, finding.duration + 1e-6);
    finding.stray =
        finding.observed.never_drifts
            ? 0
            : stray_after(warmup,
                          finding.settling_time.value + fmax(finding.settling_time.uncertainty, 0),
                          band);
    if (finding.settling_time.value + fmax(hold, finding.settling_time.uncertainty) >
        finding.duration + 1e-6) {
        finding.doubt = DOUBT_TOO_SHORT;
    } else if (finding.stray > GROSS_STRAY * band) {
        finding.doubt = DOUBT_STRAYS;
    }
    return finding;
}

/* A time that is not known may be any. */
static bool is_slower(const Finding *finding, const Finding *than)
{
    return !than || isnan(finding->settling_time.value) ||
           finding->settling_time.value > than->settling_time.value;
}

Findings findings_of(Arena *arena, Warmups warmups, double band, double hold)
{
    Findings findings = {band, hold, .worst = NOTHING_YET};
    for (size_t i = 0; i < warmups.count; i++) {
        LIST_PUSH(arena, &findings.all, finding_of(arena, &warmups.items[i], band, hold));
    }
    for (const Finding *finding = findings.all.items;
         finding < findings.all.items + findings.all.count; finding++) {
        keep_worst(&findings.worst, &finding->observed);
        findings.slowest = is_slower(finding, findings.slowest) ? finding : findings.slowest;
        findings.doubted =
            finding->doubt && is_slower(finding, findings.doubted) ? finding : findings.doubted;
    }
    return findings;
}
