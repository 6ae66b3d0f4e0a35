#include "suites/dimensions/summaries.h"

#include "suites/dimensions/tolerances.h"

enum { LARGEST, RMS, SPREAD, SUMMARIES };

FeatureGroups group_features(Arena *arena, const Features *features, bool by_dimension)
{
    FeatureGroups groups = {0};
    NameIndex index = {0};
    for (size_t i = 0; i < features->count; i++) {
        const Feature *feature = &features->items[i];
        size_t at = name_index_add(
            arena, &index,
            by_dimension ? arena_printf(arena, "%d %s", feature->dimension, feature->group)
                         : feature->group);
        if (at >= groups.count) {
            LIST_PUSH(arena, &groups,
                      (FeatureGroup){.name = feature->group, .dimension = feature->dimension});
        }
        groups.items[at].dimension =
            groups.items[at].dimension == feature->dimension ? feature->dimension : DIMENSION_NONE;
        LIST_PUSH(arena, &groups.items[at].features, feature);
    }
    return groups;
}

static void add_improvements(Evaluation *run, const FeatureGroup *group)
{
    Tally after = {0};
    Tally before = {0};
    Tally improvements = {0};
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        if (!isnan(feature->before.value)) {
            tally_add(&after, feature->error.value);
            tally_add(&before, feature->before.value);
        }
        if (!isnan(feature->before.value) && feature->before.value != 0) {
            tally_add(&improvements, improvement_of(feature->error, feature->before).value);
        }
    }
    if (before.count) {
        run_metric(run, run_name(run, "mean_improvement", group->name), tally_mean(&improvements));
    }
    if (before.count && group->dimension != DIMENSION_NONE) {
        run_metric(run, run_name(run, "rms_improvement", group->name),
                   1 - tally_rms(&after) / tally_rms(&before));
    }
}

/* A group's features on one part. */
typedef struct {
    Tally errors;
    Estimate low, high;
    double weighted;
} PartSummary;

typedef LIST(PartSummary) PartSummaries;

static PartSummaries summarise_parts(Arena *arena, const Strings *parts, const FeatureGroup *group)
{
    PartSummaries summaries = {0};
    NameIndex index = {0};
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        for (size_t k = 0; k < feature->pieces.count; k++) {
            const Piece *piece = &feature->pieces.items[k];
            size_t at = name_index_add(arena, &index, parts->items[piece->part]);
            if (at >= summaries.count) {
                LIST_PUSH(arena, &summaries,
                          (PartSummary){.low = {INFINITY, NAN}, .high = {-INFINITY, NAN}});
            }
            PartSummary *summary = &summaries.items[at];
            Estimate error = tally_estimate(&piece->errors);
            if (!isnan(error.value)) {
                tally_add(&summary->errors, error.value);
                summary->low = error.value < summary->low.value ? error : summary->low;
                summary->high = error.value > summary->high.value ? error : summary->high;
                summary->weighted = hypot(summary->weighted, error.value * error.uncertainty);
            }
        }
    }
    return summaries;
}

/* The uncertainties are those that the features' own uncertainties carry over. */
static Estimate estimate_of(const PartSummary *part, size_t which)
{
    const Tally *errors = &part->errors;
    Estimate low = part->low;
    Estimate high = part->high;
    const Estimate estimates[SUMMARIES] = {
        {tally_largest(errors), -low.value > high.value ? low.uncertainty : high.uncertainty},
        {tally_rms(errors), part->weighted / (tally_rms(errors) * (double)errors->count)},
        {tally_range(errors), errors->count > 1 ? hypot(low.uncertainty, high.uncertainty) : NAN},
    };
    return estimates[which];
}

/* A limit on the largest error or the RMS allows a feature as much on either side. */
static const char *doubt_of(const FeatureGroup *group, double most, size_t which)
{
    Limits allowed = {which == SPREAD ? 0 : -most, most};
    const char *doubt = NULL;
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        if (isnan(feature->error.value)) {
            return "a feature of the group was not measured";
        }
        for (size_t k = 0; !isnan(most) && k < feature->pieces.count; k++) {
            doubt = repeats_disagree(&feature->pieces.items[k].errors, allowed)
                        ? "the repeats of a feature span more than this limit allows"
                        : doubt;
        }
    }
    return doubt;
}

static void add_summary(Evaluation *run, const Strings *parts, const FeatureGroup *group)
{
    static const char *const names[SUMMARIES] = {"max_error", "rms_error", "spread"};
    PartSummaries summaries = summarise_parts(run->arena, parts, group);
    for (size_t which = 0; which < SUMMARIES; which++) {
        Estimate worst = {NAN, NAN};
        for (size_t i = 0; i < summaries.count; i++) {
            Estimate estimate = estimate_of(&summaries.items[i], which);
            worst = isnan(worst.value) || estimate.value > worst.value ? estimate : worst;
        }
        const char *name = run_name(run, names[which], group->name);
        Metric *metric = run_estimate_as(run, name, worst, group->dimension);
        Limits limits;
        run_limits(run, name, &limits.lower, &limits.upper);
        const char *doubt = doubt_of(group, limits.upper, which);
        if (doubt) {
            bool is_whole = !doubt_of(group, NAN, which);
            run_doubt(run, metric, which == RMS && !is_whole ? NAN : worst.value, doubt);
        }
    }
}

void summaries_add(Evaluation *run, const Features *features)
{
    FeatureGroups groups = group_features(run->arena, features, false);
    for (size_t i = 0; i < groups.count; i++) {
        if (groups.items[i].dimension == DIMENSION_NONE) {
            run_note(run,
                     "Group '%s' mixes lengths and angles, so it has no largest error, RMS or "
                     "spread. A “group” column can part them.",
                     groups.items[i].name);
        } else {
            add_summary(run, &features->parts, &groups.items[i]);
        }
        add_improvements(run, &groups.items[i]);
    }
}
