#include "suites/flatness/height_map.h"

enum { CELLS_ALONG = 44, FEWEST_CELLS = 8, MOST_MARKED = 400 };

/* Among many points, a cell stays empty if none is within so many cells or mean spacings. */
#define REACH 1.5

typedef struct {
    Vec3 low, size, cell;
    size_t columns, rows;
    Vec3 highest, lowest;
} Outline;

/* It reaches a little past the points. */
static Outline outline_of(const Surface *surface)
{
    Points points = surface->points;
    Outline outline = {.highest = points.items[0], .lowest = points.items[0]};
    Tally x = {0};
    Tally y = {0};
    for (const Vec3 *p = points.items; p < points.items + points.count; p++) {
        tally_add(&x, p->x);
        tally_add(&y, p->y);
        double height = zone_height(&surface->zone, *p);
        outline.highest =
            height > zone_height(&surface->zone, outline.highest) ? *p : outline.highest;
        outline.lowest = height < zone_height(&surface->zone, outline.lowest) ? *p : outline.lowest;
    }
    Vec3 range = vec3(tally_range(&x), tally_range(&y), 0);
    double columns = fmax(round(CELLS_ALONG * fmin(range.x / range.y, 1)), FEWEST_CELLS);
    double rows = fmax(round(CELLS_ALONG * fmin(range.y / range.x, 1)), FEWEST_CELLS);
    outline.columns = (size_t)columns, outline.rows = (size_t)rows;
    outline.cell = vec3(range.x / (columns - 1), range.y / (rows - 1), 0);
    outline.low = vec_sub(vec3(x.low, y.low, 0), vec_scale(outline.cell, 0.5));
    outline.size = vec_add(range, outline.cell);
    return outline;
}

/* The mean of the points in each cell that has any, with z above the zone's floor. */
static Points cell_means(Arena *arena, const Surface *surface, const Outline *outline)
{
    size_t cells = outline->columns * outline->rows;
    double stretch = vec_length(vec3(surface->zone.slope.x, surface->zone.slope.y, 1));
    Vec3 *sums = NEW_ARRAY(arena, Vec3, cells);
    double *counts = NEW_ARRAY(arena, double, cells);
    for (const Vec3 *p = surface->points.items; p < surface->points.items + surface->points.count;
         p++) {
        size_t at = (size_t)((p->y - outline->low.y) / outline->cell.y) * outline->columns +
                    (size_t)((p->x - outline->low.x) / outline->cell.x);
        sums[at] = vec_add(sums[at], vec3(p->x, p->y,
                                          zone_height(&surface->zone, *p) / stretch +
                                              surface->flatness.value / 2));
        counts[at]++;
    }
    Points means = {0};
    for (size_t i = 0; i < cells; i++) {
        if (counts[i] > 0) {
            LIST_PUSH(arena, &means, vec_scale(sums[i], 1 / counts[i]));
        }
    }
    return means;
}

/* A plane through all the means, in which the near ones weigh most. Distances are in cells. */
static double height_at(Points means, const Outline *outline, Vec3 at, double reach)
{
    PlaneSums sums = {0};
    double nearest = INFINITY;
    for (size_t i = 0; i < means.count; i++) {
        Vec3 p = vec3((means.items[i].x - at.x) / outline->cell.x,
                      (means.items[i].y - at.y) / outline->cell.y, means.items[i].z);
        double squared = p.x * p.x + p.y * p.y;
        nearest = squared < nearest ? squared : nearest;
        plane_sums_add_weighted(&sums, p, 1 / ((squared + 0.1) * (squared + 0.1)));
    }
    HeightPlane plane = plane_of_sums(&sums);
    return nearest <= reach * reach ? plane_height_at(&plane, 0, 0) : NAN;
}

static void draw_map(Evaluation *run, const Surface *surface, const Outline *outline, Points means)
{
    size_t cells = outline->columns * outline->rows;
    bool is_dense = surface->points.count > MOST_MARKED;
    double reach =
        is_dense ? REACH * sqrt(fmax((double)cells / (double)surface->points.count, 1)) : INFINITY;
    Figure *figure =
        run_figure(run,
                   is_dense ? "Heights in the minimum zone, as the mean of each cell"
                            : "Heights in the minimum zone, interpolated between the points",
                   axis(surface->has_compass ? "West to east" : "X", "mm"),
                   axis(surface->has_compass ? "South to north" : "Y", "mm"));
    Vec3 high = vec_add(outline->low, outline->size);
    figure->true_shape = true;
    figure->map = NEW(run->arena, Map);
    *figure->map = (Map){outline->columns,    outline->low.x, high.x, outline->low.y, high.y, {0},
                         axis("Height", "um")};
    for (size_t i = 0; i < cells; i++) {
        size_t row = i / outline->columns;
        Vec3 at =
            vec_add(outline->low, vec3(((double)(i % outline->columns) + 0.5) * outline->cell.x,
                                       ((double)row + 0.5) * outline->cell.y, 0));
        double height = height_at(means, outline, at, reach);
        LIST_PUSH(run->arena, &figure->map->values,
                  isnan(height) ? NAN : fmin(fmax(height, 0), surface->flatness.value));
    }
    Series *marked = figure_series(figure, "Measured", STYLE_POINTS, INK_MUTED);
    for (size_t i = 0; !is_dense && i < surface->points.count; i++) {
        series_add(marked, surface->points.items[i].x, surface->points.items[i].y);
    }
    series_add(figure_series(figure, "Highest", STYLE_POINTS, INK_LIMIT), outline->highest.x,
               outline->highest.y);
    series_add(figure_series(figure, "Lowest", STYLE_POINTS, INK_FIRST), outline->lowest.x,
               outline->lowest.y);
}

Relief height_map_draw(Evaluation *run, const Surface *surface)
{
    Outline outline = outline_of(surface);
    Points means = cell_means(run->arena, surface, &outline);
    draw_map(run, surface, &outline, means);
    return (Relief){means, outline.highest, outline.lowest};
}
