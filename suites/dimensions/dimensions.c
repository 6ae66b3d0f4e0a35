#include "suites/dimensions/dimensions.h"

#include "engine/base/text.h"
#include "engine/run/evaluation.h"
#include "suites/dimensions/features.h"

enum { MOST_FIGURES = 12 };

static const KeySpec KEYS[] = {
    {"data", KEY_FILE, .required = true, .columns = FEATURE_COLUMNS,
     .help = "the measured features"},
    {0},
};

static const MetricSpec METRICS[] = {
    {"error.*", "um", "deg", "Error of *", "measured minus nominal, for each feature"},
    {"improvement.*", "%", NULL, "Improvement of *",
     "100 (1 - abs(error) / abs(error before)), for each feature"},
    {"max_error.*", "um", "deg", "Largest error, *", "the largest absolute error in a group"},
    {"rms_error.*", "um", "deg", "RMS error, *", "the root of the mean squared error in a group"},
    {"spread.*", "um", "deg", "Spread of the errors, *", "largest minus smallest error in a group"},
    {"mean_improvement.*", "%", NULL, "Mean improvement, *",
     "the mean of the improvements in a group"},
    {"rms_improvement.*", "%", NULL, "Improvement of the RMS, *",
     "100 (1 - RMS / RMS before) in a group"},
    {0},
};

typedef struct {
    const char *name;
    Dimension dimension;
    LIST(const Feature *) features;
} FeatureGroup;

typedef LIST(FeatureGroup) FeatureGroups;

static FeatureGroups group_features(Arena *arena, Features features, bool by_dimension)
{
    FeatureGroups groups = {0};
    NameIndex index = {0};
    for (size_t i = 0; i < features.count; i++) {
        const Feature *feature = &features.items[i];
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

static void add_features(Evaluation *run, Features features)
{
    size_t missing = 0;
    for (size_t i = 0; i < features.count; i++) {
        const Feature *feature = &features.items[i];
        Metric *metric = run_estimate_as(run, run_name(run, "error", feature->name), feature->error,
                                         feature->dimension);
        if (isnan(feature->error.value)) {
            run_doubt(run, metric, NAN, "the feature was not measured");
        }
        missing += feature->missing;
    }
    for (size_t i = 0; i < features.count; i++) {
        const Feature *feature = &features.items[i];
        if (!isnan(feature->before.value)) {
            Metric *metric = run_estimate(run, run_name(run, "improvement", feature->name),
                                          improvement_of(feature->error, feature->before));
            if (feature->before.value == 0) {
                run_doubt(run, metric, NAN, "there was no error to improve on");
            }
        }
    }
    if (missing) {
        run_note(run, "%zu missing reading%s left out.", missing, missing == 1 ? " was" : "s were");
    }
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

/* The uncertainties are those that the features' own uncertainties carry over. */
static void add_summary(Evaluation *run, const FeatureGroup *group)
{
    Tally errors = {0};
    Estimate low = {INFINITY, NAN};
    Estimate high = {-INFINITY, NAN};
    double weighted = 0;
    for (size_t i = 0; i < group->features.count; i++) {
        Estimate error = group->features.items[i]->error;
        if (!isnan(error.value)) {
            tally_add(&errors, error.value);
            low = error.value < low.value ? error : low;
            high = error.value > high.value ? error : high;
            weighted = hypot(weighted, error.value * error.uncertainty);
        }
    }
    const char *const names[] = {"max_error", "rms_error", "spread"};
    const Estimate estimates[] = {
        {tally_largest(&errors), -low.value > high.value ? low.uncertainty : high.uncertainty},
        {tally_rms(&errors), weighted / (tally_rms(&errors) * (double)errors.count)},
        {tally_range(&errors), errors.count > 1 ? hypot(low.uncertainty, high.uncertainty) : NAN},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Metric *metric = run_estimate_as(run, run_name(run, names[i], group->name), estimates[i],
                                         group->dimension);
        if (errors.count < group->features.count) {
            run_doubt(run, metric, i == 1 ? NAN : estimates[i].value,
                      "a feature of the group was not measured");
        }
    }
}

static void draw(Evaluation *run, const FeatureGroup *group, bool narrow)
{
    const char *caption = name_equal(group->name, "all")
                              ? "Error of each feature"
                              : arena_printf(run->arena, "Error of each feature: %s", group->name);
    Figure *figure = run_figure(run, caption, axis("Feature", NULL),
                                axis("Error", group->dimension == DIMENSION_ANGLE ? "deg" : "um"));
    figure->narrow = narrow && group->features.count <= 12;
    Series *before = figure_series(figure, "Without compensation", STYLE_BARS, INK_MUTED);
    Series *after = figure_series(figure, "Measured", STYLE_BARS, INK_FIRST);
    Series *limits[] = {figure_series(figure, NULL, STYLE_DASHED, INK_LIMIT),
                        figure_series(figure, NULL, STYLE_DASHED, INK_LIMIT)};
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        double bounds[2];
        run_limits(run, run_name(run, "error", feature->name), &bounds[0], &bounds[1]);
        LIST_PUSH(run->arena, &figure->x.categories, feature->name);
        series_add(after, (double)i, feature->error.value);
        if (!isnan(feature->before.value)) {
            series_add(before, (double)i, feature->before.value);
        }
        for (size_t k = 0; k < 2; k++) {
            series_add(limits[k], (double)i - 0.5, bounds[k]);
            series_add(limits[k], (double)i + 0.5, bounds[k]);
            limits[0]->label = isnan(bounds[k]) ? limits[0]->label : "Limit";
        }
    }
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
}

static bool evaluate(Evaluation *run, Error *error)
{
    Table table;
    Features features;
    if (!run_table(run, "data", &table, error) ||
        !features_gather(run->arena, &table, &features, error)) {
        return false;
    }
    add_features(run, features);
    FeatureGroups groups = group_features(run->arena, features, false);
    for (size_t i = 0; i < groups.count; i++) {
        if (groups.items[i].dimension == DIMENSION_NONE) {
            run_note(run,
                     "Group '%s' mixes lengths and angles, so it has no largest error, RMS or "
                     "spread. A “group” column can part them.",
                     groups.items[i].name);
        } else {
            add_summary(run, &groups.items[i]);
        }
        add_improvements(run, &groups.items[i]);
    }
    FeatureGroups drawn = group_features(run->arena, features, true);
    for (size_t i = 0; i < drawn.count && i < MOST_FIGURES; i++) {
        draw(run, &drawn.items[i], drawn.count > 1);
    }
    if (drawn.count > MOST_FIGURES) {
        run_note(run, "Only the first %d groups are drawn.", MOST_FIGURES);
    }
    return true;
}

const SuiteDescriptor DIMENSIONS_SUITE = {
    .schema = {.name = "dimensions", .keys = KEYS, .metrics = METRICS},
    .title = "Test piece dimensions",
    .summary = "measured features of a test piece, with and without compensation",
    .method = "Features of a machined test piece were measured and compared with their nominal "
              "sizes. An error is measured minus nominal. "
              "Repeated measurements of a feature are averaged, and their scatter gives its "
              "statistical uncertainty.",
    .evaluate = evaluate,
    .simulate = dimensions_simulate,
};
