#include "suites/dimensions/figures.h"

#include "suites/dimensions/summaries.h"
#include "suites/dimensions/tolerances.h"

enum { MOST_FIGURES = 12 };

static const char *caption_of(Arena *arena, const char *what, const FeatureGroup *group)
{
    return name_equal(group->name, "all") ? what : arena_printf(arena, "%s: %s", what, group->name);
}

static void draw_errors(Evaluation *run, const FeatureGroup *group, bool narrow)
{
    const char *caption = caption_of(run->arena, "Error of each feature", group);
    Figure *figure = run_figure(run, caption, axis("Feature", NULL),
                                axis("Error", group->dimension == DIMENSION_ANGLE ? "deg" : "um"));
    figure->narrow = narrow && group->features.count <= 12;
    Series *before = figure_series(figure, "Without compensation", STYLE_BARS, INK_MUTED);
    Series *after = figure_series(figure, "Measured", STYLE_BARS, INK_FIRST);
    Series *limits[] = {figure_series(figure, NULL, STYLE_DASHED, INK_LIMIT),
                        figure_series(figure, NULL, STYLE_DASHED, INK_LIMIT)};
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        const double bounds[] = {feature->limits.lower, feature->limits.upper};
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

/* -1 on the lower limit and 1 on the upper. A limit on one side counts from 0. */
static double share_of_tolerance(Limits limits, double error)
{
    if (isnan(limits.lower) || isnan(limits.upper)) {
        return error / fabs(fmin(limits.lower, limits.upper));
    }
    return (2 * error - limits.lower - limits.upper) / (limits.upper - limits.lower);
}

static bool has_scale(const Feature *feature)
{
    Limits limits = feature->limits;
    return isfinite(share_of_tolerance(limits, 1)) && !(isnan(limits.lower) && limits.upper < 0) &&
           !(isnan(limits.upper) && limits.lower > 0);
}

/* A drawing's tolerances differ too much for one scale of length. */
static void draw_shares(Evaluation *run, const FeatureGroup *group, bool several_parts)
{
    Figure *figure = run_figure(run, caption_of(run->arena, "Place in the tolerance", group),
                                axis("Feature", NULL), axis("Share of the way to a limit", "%"));
    Series *others = figure_series(figure, "Other parts", STYLE_POINTS, INK_MUTED);
    Series *worst =
        figure_series(figure, several_parts ? "Worst part" : "Measured", STYLE_POINTS, INK_FIRST);
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        if (!has_scale(feature)) {
            continue;
        }
        for (size_t k = 0; k < feature->pieces.count; k++) {
            const Piece *piece = &feature->pieces.items[k];
            if (piece->errors.count) {
                series_add(piece == feature->worst ? worst : others,
                           (double)figure->x.categories.count,
                           share_of_tolerance(feature->limits, piece->errors.mean));
            }
        }
        LIST_PUSH(run->arena, &figure->x.categories, feature->name);
    }
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
    figure_mark(figure, NAN, 1, "upper limit", INK_LIMIT);
    figure_mark(figure, NAN, -1, "lower limit", INK_LIMIT);
}

static bool is_drawn_as_shares(const FeatureGroup *group)
{
    bool has_own = false;
    for (size_t i = 0; i < group->features.count; i++) {
        const Feature *feature = group->features.items[i];
        if (!isnan(feature->before.value) ||
            (limits_exist(feature->limits) && !has_scale(feature))) {
            return false;
        }
        has_own |= feature->has_own_limits && !isnan(feature->error.value);
    }
    return has_own;
}

void dimensions_draw(Evaluation *run, const Features *features)
{
    FeatureGroups groups = group_features(run->arena, features, true);
    for (size_t i = 0; i < groups.count && i < MOST_FIGURES; i++) {
        if (is_drawn_as_shares(&groups.items[i])) {
            draw_shares(run, &groups.items[i], features->parts.count > 1);
        } else {
            draw_errors(run, &groups.items[i], groups.count > 1);
        }
    }
    if (groups.count > MOST_FIGURES) {
        run_note(run, "Only the first %d groups are drawn.", MOST_FIGURES);
    }
}
