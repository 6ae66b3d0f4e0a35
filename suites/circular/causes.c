#include "suites/circular/causes.h"

#include "engine/base/text.h"
#include "suites/circular/readings.h"

#include <stdlib.h>

enum { MOST_ADVISED = 3 };

/* A cause with less of the whole is listed, but gets no advice. */
#define LEAST_ADVISED 0.08

/* In what to check, @ stands for the axis, or for both, and # for the one of the two that has more.
 */
static const struct {
    Term term;
    const char *metric;
    bool per_axis;
    const char *check;
    const char *check_if_negative; /* NULL if it is the same */
} KINDS[] = {
    {TERM_BACKLASH, "backlash", true,
     "Check the nut, the thrust bearing and the coupling of @ for play, and then set its backlash "
     "compensation",
     "Lower the backlash compensation of @, which is too large; with a linear scale, check its "
     "head for hysteresis"},
    {TERM_SPIKE, "spike", true,
     "Check the lubrication and the gibs of @, and then tune its friction compensation",
     "Lower the friction compensation of @, which is too strong"},
    {TERM_PLAY, "lateral_play", true,
     "Check the guideways of @ for wear, loose gibs or lost preload", NULL},
    {TERM_STRAIGHTNESS, "straightness", true,
     "Check the levelling, and measure the straightness of @", NULL},
    {TERM_SQUARENESS, "squareness", false,
     "Check the levelling, and then realign @, or compensate their squareness", NULL},
    {TERM_SCALE, "scale_mismatch", false,
     "Check that the screws of @ are equally warm, and measure their positioning; at a high feed, "
     "unequal gains show here too",
     NULL},
    {TERM_SERVO, "servo_mismatch", false,
     "Give @ the same position gain and feed-forward: # lags more", NULL},
};

typedef struct {
    const char *name, *check;
    double range;
    bool is_outside; /* its limits */
} Cause;

typedef struct {
    LIST(Cause) all;
    Strings joint; /* the metrics that have no value */
} Causes;

static char letter_of(const Evaluation *run, size_t which)
{
    return "XYZ"[circular_axis(run->settings, which)];
}

static const char *why_no_value(const Path *path, const Diagnosis *diagnosis, Term term)
{
    bool is_one_way = !path_count(path, CCW) || !path_count(path, CW);
    return !diagnosis->unexplained.count ? "there are too few readings"
           : is_one_way && (term == TERM_SQUARENESS || term == TERM_SERVO)
               ? "one direction cannot part squareness from servo mismatch"
           : term == TERM_SPIKE ? "the path does not show this axis reversing"
                                : "this path cannot part it from the other terms";
}

static void add_term(Evaluation *run, const Path *path, const Diagnosis *diagnosis, size_t kind,
                     size_t which, double slack, Causes *causes)
{
    Arena *arena = run->arena;
    Term term = KINDS[kind].term;
    Estimate length = diagnosis->terms[term + which];
    double per = term == TERM_SERVO     ? setting_number(run->settings, "feed")
                 : KINDS[kind].per_axis ? 1
                                        : setting_number(run->settings, "radius");
    const char *axes = KINDS[kind].per_axis
                           ? arena_printf(arena, "%c", letter_of(run, which))
                           : arena_printf(arena, "%c and %c", letter_of(run, 0), letter_of(run, 1));
    const char *name = KINDS[kind].per_axis
                           ? arena_printf(arena, "%s.%c", KINDS[kind].metric,
                                          "xyz"[circular_axis(run->settings, which)])
                           : KINDS[kind].metric;
    length.uncertainty = hypot(length.uncertainty, slack);
    Metric *metric =
        run_estimate(run, name, (Estimate){length.value / per, length.uncertainty / per});
    if (isnan(length.value)) {
        run_doubt(run, metric, NAN, why_no_value(path, diagnosis, term));
        LIST_PUSH(arena, &causes->joint, name);
    } else if (isnan(per)) {
        run_doubt(run, metric, NAN, "the test has no `feed`");
    } else if (term == TERM_SPIKE && diagnosis->misses_spikes[which]) {
        run_doubt(run, metric, length.value, "the readings skip part of the 10° after a reversal");
    }
    const char *check = length.value < 0 && KINDS[kind].check_if_negative
                            ? KINDS[kind].check_if_negative
                            : KINDS[kind].check;
    check = text_replace(arena, check, "#",
                         arena_printf(arena, "%c", letter_of(run, length.value < 0)));
    if (fabs(length.value) > fmax(length.uncertainty, 1 * NM) || run_is_outside(run, metric)) {
        LIST_PUSH(arena, &causes->all,
                  (Cause){metric->label, text_replace(arena, check, "@", axes),
                          diagnosis->ranges[term + which], run_is_outside(run, metric)});
    }
}

static int compare_causes(const void *a, const void *b)
{
    double gap = ((const Cause *)b)->range - ((const Cause *)a)->range;
    return (gap > 0) - (gap < 0);
}

static void add_action(Evaluation *run, const Cause *cause, double whole)
{
    run_action(run, "%s (%.0f %%%s). %s.", cause->name, 100 * cause->range / whole,
               cause->is_outside ? ", and outside its limits" : "", cause->check);
}

/* On what is outside its limits, and then on the largest of the rest. */
static void advise(Evaluation *run, const Causes *causes, double whole)
{
    const Cause *all = causes->all.items;
    run_note_if_nothing_is_due(run);
    for (size_t i = 0; i < causes->all.count; i++) {
        if (all[i].is_outside) {
            add_action(run, &all[i], whole);
        }
    }
    for (size_t i = 0; i < causes->all.count && i < MOST_ADVISED; i++) {
        if (!all[i].is_outside && all[i].range > LEAST_ADVISED * whole) {
            add_action(run, &all[i], whole);
        }
    }
}

static void rank(Evaluation *run, const Causes *causes)
{
    double whole = 0;
    for (size_t i = 0; i < causes->all.count; i++) {
        whole += causes->all.items[i].range;
    }
    if (!(whole > 1 * NM)) {
        return;
    }
    qsort(causes->all.items, causes->all.count, sizeof(Cause), compare_causes);
    Listing *listing = run_listing(run, "The causes, by their share of the circular deviation",
                                   "Cause|Alone (µm)|Share (%)|What to check");
    for (size_t i = 0; i < causes->all.count; i++) {
        const Cause *cause = &causes->all.items[i];
        run_cell(run, listing, cause->name);
        run_number_cell(run, listing, cause->range / UM, 1);
        run_number_cell(run, listing, 100 * cause->range / whole, 0);
        run_cell(run, listing, cause->check);
    }
    advise(run, causes, whole);
}

void causes_report(Evaluation *run, const Path *path, const Diagnosis *diagnosis, double slack)
{
    Causes causes = {0};
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        for (size_t which = 0; which <= KINDS[kind].per_axis; which++) {
            add_term(run, path, diagnosis, kind, which, slack, &causes);
        }
    }
    Metric *left = run_metric(run, "unexplained", tally_rms(&diagnosis->unexplained));
    const char *remedy = "Measure a whole turn in each direction, with a reading every degree";
    if (!diagnosis->unexplained.count) {
        run_doubt(run, left, NAN, why_no_value(path, diagnosis, TERM_RADIUS));
    } else {
        LIST_PUSH(run->arena, &causes.all,
                  (Cause){"Unexplained",
                          "Look in the plot for vibration, a ripple at the screws' pitch, or "
                          "drift; check that the mounts are tight",
                          tally_range(&diagnosis->unexplained), run_is_outside(run, left)});
    }
    if (diagnosis->joint_range > 0) {
        LIST_PUSH(run->arena, &causes.all,
                  (Cause){"Terms that cannot be parted", remedy, diagnosis->joint_range, false});
    }
    if (causes.joint.count) {
        run_caution(
            run, "This path gives no value for %s, as it cannot part %s from the other terms. %s.",
            text_join(run->arena, causes.joint, ", "), causes.joint.count == 1 ? "it" : "them",
            remedy);
    }
    rank(run, &causes);
}
