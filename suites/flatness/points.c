#include "suites/flatness/points.h"

#include "engine/maths/noise.h"

enum { FEWEST_POINTS = 4, FEW_POINTS = 9 };

/* Points whose spread across is less than this share of that along lie on a line. */
#define NARROWEST 1e-3
/* Points that are nearer than this share of their spread are one. */
#define SAME_POINT 2e-3
/* On a steeper face, z is not the height. */
#define STEEPEST 1.0
/* With more of the points missing than this, the flatness cannot pass. */
#define MOST_MISSING 0.05

const ColumnSpec FLATNESS_POINT_COLUMNS[] = {
    {"x", COLUMN_NUMBER, "mm", .help = "where the point lies"},
    {"y", COLUMN_NUMBER, "mm", .help = "likewise"},
    {"z", COLUMN_NUMBER, "um", .role = ROLE_READING, .help = "its height, from any zero"},
    {0},
};

/* Up to FEW_POINTS. A point that is probed again is not quite where it was. */
static size_t different_points(Points points, const Footprint *footprint)
{
    double near = SAME_POINT * sqrt((footprint->xx + footprint->yy) / footprint->count);
    Vec3 found[FEW_POINTS];
    size_t count = 0;
    for (const Vec3 *p = points.items; p < points.items + points.count && count < FEW_POINTS; p++) {
        bool is_new = true;
        for (size_t k = 0; k < count; k++) {
            is_new &= hypot(p->x - found[k].x, p->y - found[k].y) > near;
        }
        found[count] = *p;
        count += is_new;
    }
    return count;
}

static bool check_layout(Evaluation *run, const Table *table, Points points, Error *error)
{
    Place place = table_place(table, 0);
    HeightPlane plane = plane_through(points);
    const Footprint *f = &plane.footprint;
    size_t count = different_points(points, f);
    if (count < FEWEST_POINTS) {
        return FAIL(error, place,
                    "there are only %zu different points, and any three lie in a plane; probe a "
                    "grid of 3 by 3 or more",
                    count);
    }
    if (count < FEW_POINTS) {
        run_caution(run,
                    "%zu points show little of a surface's shape. Probe a grid of 3 by 3 or more.",
                    count);
    }
    if (!(f->xx * f->yy - f->xy * f->xy > pow(NARROWEST * (f->xx + f->yy), 2))) {
        return FAIL(
            error, place,
            "the points lie on one line in x and y; probe a grid, or use the suite straightness. "
            "For an upright face, swap the columns, as with `column.z = x` and `column.x = z`");
    }
    return hypot(plane.slope.x, plane.slope.y) < STEEPEST ||
           FAIL(error, place,
                "the surface is steeper than 45°, so z is not its height; check the units, or swap "
                "the columns, as with `column.z = x` and `column.x = z`");
}

/* A chip under the probe counts as the table's. `sorted` are the heights in the least-squares zone.
 */
static void caution_on_stray(Evaluation *run, const Table *table, Points points,
                             const MinimumZone *zone, Numbers sorted)
{
    const double *h = sorted.items;
    double above = h[sorted.count - 1] - h[sorted.count - 2];
    double below = h[1] - h[0];
    if (sorted.count < FEW_POINTS || fmax(above, below) <= 0.6 * zone->width ||
        zone->width < 1 * UM) {
        return;
    }
    size_t row = 0;
    while (zone_height(zone, points.items[row]) != h[above > below ? sorted.count - 1 : 0]) {
        row++;
    }
    run_caution(run,
                "The point in line %zu, at %.10g, %.10g mm, lies %.1f µm %s all others. It counts. "
                "If it may be a chip, a burr or a slot, probe there again.",
                table_place(table, row).line, points.items[row].x, points.items[row].y,
                fmax(above, below) / UM, above > below ? "above" : "below");
}

static void add_uncertainties(Evaluation *run, const Table *table, Surface *surface)
{
    Scatter scatter = {0};
    scatter_add_over(&scatter, surface->points);
    const Column *z = &table->columns[2];
    Noise noise =
        noise_with_rounding(scatter_noise(scatter), z->numbers, table->rows, z->unit->scale);
    MinimumZone mean = least_squares_zone(surface->points);
    Numbers heights = zone_heights(run->arena, &mean, surface->points);
    sort_numbers(heights.items, heights.count);
    caution_on_stray(run, table, surface->points, &mean, heights);
    surface->least_squares.uncertainty = uncertainty_of_zone(heights, noise);
    surface->flatness.uncertainty =
        uncertainty_of_zone(zone_heights(run->arena, &surface->zone, surface->points), noise);
    if (isnan(noise.error)) {
        run_note(run, "The points do not show their noise, so they give no uncertainty. State one "
                      "with `uncertainty.` keys.");
    } else {
        run_note(run, "The noise of the %zu points was taken as %.2g µm, from how rough they are.",
                 table->rows, noise.error / UM);
    }
}

bool points_evaluate(Evaluation *run, Surface *surface, Error *error)
{
    Table table;
    if (!run_table(run, "points", &table, error)) {
        return false;
    }
    Points points = {NEW_ARRAY(run->arena, Vec3, table.rows), table.rows, table.rows};
    for (size_t i = 0; i < table.rows; i++) {
        points.items[i] = vec3(table.columns[0].numbers[i], table.columns[1].numbers[i],
                               table.columns[2].numbers[i]);
    }
    if (!check_layout(run, &table, points, error)) {
        return false;
    }
    *surface = surface_of(points);
    add_uncertainties(run, &table, surface);

    if ((double)table.missing > MOST_MISSING * (double)(table.missing + table.rows)) {
        surface->doubt = arena_printf(run->arena, "%zu of %zu points have no reading",
                                      table.missing, table.missing + table.rows);
        run_caution(run,
                    "The flatness cannot pass, because %s. Probe them again, or remove those that "
                    "lie over a slot or a hole.",
                    surface->doubt);
    }
    return true;
}
