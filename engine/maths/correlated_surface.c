/* Where a surface's residuals correlate, whole blocks of it are left out in turn, and the planes
 * through the rest show how far the plane can be trusted. Lines see offsets between scan lines, and
 * tiles see waviness. Strips across the lines serve a file that lists a scan the other way round.
 */
#include "engine/maths/correlated.h"

#include <string.h>

/* Chance explains no correlation of more standard deviations than this. */
#define PROOF 3.0
enum { TILES_ALONG = 3, STRIPS = 8, PLANE_SIZE = 3 };

typedef struct {
    PlaneSums *items;
    size_t count;
} Blocks;

typedef struct {
    Arena *arena;
    Arena *lasting; /* holds the result */
    const ScanLines *scan;
    double limit;
    SurfaceFit fit;
} Survey;

static bool is_used(const Survey *survey, Vec3 point)
{
    return fabs(point.z) <= survey->limit;
}

static Blocks sum_lines(const Survey *survey)
{
    const ScanLines *scan = survey->scan;
    Blocks lines = {NEW_ARRAY(survey->arena, PlaneSums, scan_line_count(scan)),
                    scan_line_count(scan)};
    for (size_t line = 0; line < lines.count; line++) {
        PlaneSums sums = {0};
        for (size_t i = scan->starts.items[line]; i < scan->starts.items[line + 1]; i++) {
            if (is_used(survey, scan->points.items[i])) {
                plane_sums_add(&sums, scan->points.items[i]);
            }
        }
        lines.items[line] = sums;
    }
    return lines;
}

static Blocks sum_cells(const Survey *survey, int columns, int rows)
{
    const ScanLines *scan = survey->scan;
    size_t count = (size_t)columns * (size_t)rows;
    Blocks cells = {NEW_ARRAY(survey->arena, PlaneSums, count), count};
    Vec3 size = vec_scale(vec_sub(scan->high, scan->low), 1 + 1e-9);
    Flat per_mm = {columns / (size.x + 1e-12), rows / (size.y + 1e-12)};
    /* Neighbours mostly share a cell, whose sums then stay in registers. */
    PlaneSums *cell = cells.items;
    PlaneSums sums = {0};
    for (const Vec3 *p = scan->points.items; p < scan->points.items + scan->points.count; p++) {
        if (is_used(survey, *p)) {
            int column = (int)((p->x - scan->low.x) * per_mm.x);
            int row = (int)((p->y - scan->low.y) * per_mm.y);
            if (cell != &cells.items[row * columns + column]) {
                *cell = sums;
                cell = &cells.items[row * columns + column];
                sums = *cell;
            }
            plane_sums_add(&sums, *p);
        }
    }
    *cell = sums;
    return cells;
}

static Blocks sum_strips(const Survey *survey)
{
    const ScanLines *scan = survey->scan;
    const size_t *middle = &scan->starts.items[scan_line_count(scan) / 2];
    Vec3 way = vec_sub(scan->points.items[middle[1] - 1], scan->points.items[middle[0]]);
    return fabs(way.x) > fabs(way.y) ? sum_cells(survey, STRIPS, 1) : sum_cells(survey, 1, STRIPS);
}

static double residual_at(const Survey *survey, size_t i)
{
    Vec3 p = survey->scan->points.items[i];
    return is_used(survey, p) ? p.z - plane_height_at(&survey->fit.plane, p.x, p.y) : 0;
}

typedef struct {
    double along, across;
} Correlations;

/* Of neighbouring residuals, in standard deviations of what chance gives. */
static Correlations correlations_of(const Survey *survey)
{
    const ScanLines *scan = survey->scan;
    Correlations sums = {0, 0};
    for (size_t line = 0; line < scan_line_count(scan); line++) {
        double previous = 0;
        for (size_t i = scan->starts.items[line]; i < scan->starts.items[line + 1]; i++) {
            double residual = residual_at(survey, i);
            sums.along += residual * previous;
            sums.across += line + 1 < scan_line_count(scan)
                               ? residual * residual_at(survey, scan->across[i])
                               : 0;
            previous = residual;
        }
    }
    double scale = sqrt(survey->fit.plane.footprint.count) / survey->fit.plane.squares;
    return (Correlations){sums.along * scale, sums.across * scale};
}

/* A faint, long wave hardly shows between neighbours, but moves the mean of a block. The test takes
 * the cube root of chi-squared for normal, after Wilson and Hilferty. */
static bool blocks_differ(const Survey *survey, Blocks blocks)
{
    const HeightPlane *plane = &survey->fit.plane;
    double squares = 0;
    double degrees = -1;
    for (const PlaneSums *b = blocks.items; b < blocks.items + blocks.count; b++) {
        if (b->n > 0) {
            squares +=
                b->n * pow(b->z / b->n - plane_height_at(plane, b->x / b->n, b->y / b->n), 2);
            degrees++;
        }
    }
    double ratio = squares / degrees / (plane->squares / plane->footprint.count);
    double spread = 2 / (9 * degrees);
    return degrees > 0 && cbrt(ratio) > 1 - spread + PROOF * sqrt(spread);
}

static bool spans_a_plane(const Footprint *f)
{
    return f->count >= PLANE_SIZE && f->xx * f->yy - f->xy * f->xy > 1e-6 * pow(f->xx + f->yy, 2);
}

/* Adds nothing if the plane cannot do without one of the blocks. */
static void add_jackknife(Survey *survey, const PlaneSums *all, Blocks blocks)
{
    Flat centroid = survey->fit.plane.footprint.centroid;
    Points planes = {0};
    Vec3 sum = vec3(0, 0, 0);
    for (const PlaneSums *block = blocks.items; block < blocks.items + blocks.count; block++) {
        PlaneSums rest = plane_sums_join(all, -1, block);
        HeightPlane plane = plane_of_sums(&rest);
        if (!spans_a_plane(&plane.footprint)) {
            return;
        }
        if (block->n > 0) {
            LIST_PUSH(survey->arena, &planes,
                      vec3(plane_height_at(&plane, centroid.x, centroid.y), plane.slope.x,
                           plane.slope.y));
            sum = vec_add(sum, planes.items[planes.count - 1]);
        }
    }
    double count = (double)planes.count;
    double *matrix = covariance_add(survey->lasting, &survey->fit.covariance, count - 1);
    for (size_t i = 0; i < planes.count; i++) {
        Vec3 off = vec_sub(planes.items[i], vec_scale(sum, 1 / count));
        for (size_t k = 0; k < (size_t)PLANE_SIZE * PLANE_SIZE; k++) {
            matrix[k] += (count - 1) / count * off.at[k / PLANE_SIZE] * off.at[k % PLANE_SIZE];
        }
    }
}

static void add_independent(Survey *survey)
{
    const Footprint *f = &survey->fit.plane.footprint;
    double variance = survey->fit.plane.squares / (f->count - PLANE_SIZE);
    Flat by_x = footprint_slope(f, (Flat){variance, 0});
    Flat by_y = footprint_slope(f, (Flat){0, variance});
    const double entries[] = {variance / f->count, 0, 0, 0, by_x.x, by_x.y, 0, by_y.x, by_y.y};
    memcpy(covariance_add(survey->lasting, &survey->fit.covariance, f->count - PLANE_SIZE), entries,
           sizeof entries);
}

SurfaceFit surface_fit(Arena *arena, const ScanLines *scan, double limit)
{
    Survey survey = {arena_create(), arena, scan, limit, {.covariance.size = PLANE_SIZE}};
    Blocks lines = sum_lines(&survey);
    Blocks tiles = sum_cells(&survey, TILES_ALONG, TILES_ALONG);
    PlaneSums all = {0};
    for (size_t i = 0; i < lines.count; i++) {
        all = plane_sums_join(&all, 1, &lines.items[i]);
    }
    survey.fit.plane = plane_of_sums(&all);
    add_independent(&survey);
    Correlations found = correlations_of(&survey);
    if (found.along > PROOF || found.across > PROOF || blocks_differ(&survey, lines) ||
        blocks_differ(&survey, tiles)) {
        add_jackknife(&survey, &all, lines);
        add_jackknife(&survey, &all, tiles);
    }
    if (found.across > fmax(PROOF, 2 * fabs(found.along))) {
        add_jackknife(&survey, &all, sum_strips(&survey));
    }
    arena_destroy(survey.arena);
    return survey.fit;
}
