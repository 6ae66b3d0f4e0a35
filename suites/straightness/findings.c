#include "suites/straightness/findings.h"

/* A bow is the cause if it leaves no more than this share of the straightness. */
#define LEFT_BY_A_BOW 0.5

/* Where the reference line passes the position 0. */
static double height_of_reference(Points points, const MinimumZone *zone, Reference reference)
{
    Tally heights = {0};
    for (size_t i = 0; i < (reference == BY_END_POINTS ? 1 : points.count); i++) {
        tally_add(&heights, zone_height(zone, points.items[i]));
    }
    return zone->middle + (reference == BY_MINIMUM_ZONE ? 0 : heights.mean);
}

static void add_points(Series *series, Points points, const MinimumZone *line)
{
    for (size_t i = 0; i < points.count; i++) {
        series_add(series, points.items[i].x, zone_height(line, points.items[i]));
    }
}

void findings_draw(Evaluation *run, const Line *line, Reference reference, bool is_one_of_several)
{
    static const char *const names[] = {"the middle of its minimum zone", "its least-squares line",
                                        "the line through its ends"};
    Points points = line->profile.points;
    MinimumZone zone = profile_zone(points, reference);
    MinimumZone datum = {zone.slope, height_of_reference(points, &zone, reference), 0};
    Figure *figure =
        run_figure(run, arena_printf(run->arena, "Line %s, from %s", line->name, names[reference]),
                   axis("Position", "mm"), axis("Deviation", "um"));
    figure->narrow = is_one_of_several;
    bool has_runs = line->runs.runs > 1 && !line->profile.is_summed;
    Series *each = figure_series(figure, "Readings", STYLE_POINTS, INK_MUTED);
    for (size_t i = 0; has_runs && i < line->runs.readings.count; i++) {
        const Reading *reading = &line->runs.readings.items[i];
        series_add(each, reading->position,
                   zone_height(&datum, vec3(reading->position, 0, reading->value)));
    }
    add_points(figure_series(figure,
                             has_runs                  ? "Mean"
                             : line->profile.is_summed ? "Summed slopes"
                                                       : "Readings",
                             STYLE_LINE_POINTS, INK_FIRST),
               points, &datum);
    Series *bounds = figure_series(figure, "Zone", STYLE_DASHED, INK_SECOND);
    for (int side = -1; side <= 1; side += 2) {
        double height = zone.middle - datum.middle + side * zone.width / 2;
        series_add_all(bounds, (double[]){points.items[0].x, points.items[points.count - 1].x, NAN},
                       (double[]){height, height, NAN}, 3);
    }
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
}

const char *findings_advice(Arena *arena, const Line *line)
{
    Points points = line->profile.points;
    double start = points.items[0].x;
    double length = points.items[points.count - 1].x - start;
    double *design = NEW_ARRAY(arena, double, 3 * points.count);
    double *heights = NEW_ARRAY(arena, double, points.count);
    for (size_t i = 0; i < points.count; i++) {
        double along = (points.items[i].x - start) / length;
        design[3 * i] = 1, design[3 * i + 1] = along, design[3 * i + 2] = 4 * along * (1 - along);
        heights[i] = points.items[i].z;
    }
    Fit bow;
    fit_linear(arena, design, heights, points.count, 3, &bow);
    Tally left = tally_of(bow.residuals, points.count);
    if (tally_range(&left) <= LEFT_BY_A_BOW * zone_of_line(points).width) {
        return arena_printf(
            arena,
            "Line %s is mostly one bow, with its middle %.1f µm to the %s side. Check the "
            "levelling and the foundation bolts, and that the machine was at an even temperature.",
            line->name, fabs(bow.parameters[2]) / UM, bow.parameters[2] > 0 ? "+" : "−");
    }
    size_t worst = 0;
    for (size_t i = 0; i < points.count; i++) {
        worst = fabs(bow.residuals[i]) > fabs(bow.residuals[worst]) ? i : worst;
    }
    return arena_printf(
        arena,
        "Line %s is uneven, and departs most from a smooth bow at %.10g mm. Look there for wear, a "
        "loose rail bolt or a burr, and rule out the straightedge by turning it round.",
        line->name, points.items[worst].x);
}
