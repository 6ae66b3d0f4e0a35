#include "reports/plot/polar.h"

#include "engine/base/number.h"
#include "engine/base/units.h"
#include "reports/plot/frame.h"

#include <math.h>

/* The lowest ring stays off the centre, so that a round path looks round. */
#define INNER_RING 0.45
#define NAMES_RING 1.11
#define SCALE_ANGLE 67.5
enum { MOST_RINGS = 7, RING_STEPS = 120, QUARTERS = 4 };

static Range rings_for(const Figure *polar)
{
    Range rings = {0, 0, 0};
    for (size_t s = 0; s < polar->series.count; s++) {
        const Series *series = polar->series.items[s];
        for (size_t i = 0; i < series_length(series); i++) {
            rings.low = fmin(rings.low, series->y.items[i]);
            rings.high = fmax(rings.high, series->y.items[i]);
        }
    }
    rings.step = round_step(fmax(rings.high - rings.low, 0.1) / (MOST_RINGS - 2));
    rings.low = rings.step * floor(rings.low / rings.step);
    rings.high = fmax(rings.step * ceil(rings.high / rings.step), rings.low + rings.step);
    return rings;
}

static double radius_of(Range rings, double value)
{
    return INNER_RING + (1 - INNER_RING) * (value - rings.low) / (rings.high - rings.low);
}

static void add_at(Series *series, double degrees, double radius)
{
    series_add(series, radius * cos(degrees * DEG), radius * sin(degrees * DEG));
}

static void mark_at(Figure *flat, double degrees, double radius, const char *text)
{
    figure_mark(flat, radius * cos(degrees * DEG), radius * sin(degrees * DEG), text, INK_MUTED);
}

static void add_rings(Figure *flat, Range rings, const Axis *y)
{
    const char *label = arena_printf(flat->arena, "%g %s between rings", rings.step,
                                     y->unit ? unit_spelt(y->unit).symbol : "");
    Series *grid = figure_series(flat, label, STYLE_LINE, INK_GRID);
    Series *zero = figure_series(flat, NULL, STYLE_DASHED, INK_MUTED);
    for (int ring = 0; ring <= MOST_RINGS && rings.low + (ring - 0.5) * rings.step < rings.high;
         ring++) {
        double value = rings.step * round(rings.low / rings.step + ring);
        for (int i = 0; i <= RING_STEPS; i++) {
            add_at(value == 0 ? zero : grid, 360.0 * i / RING_STEPS, radius_of(rings, value));
        }
        series_add(grid, NAN, NAN);
        mark_at(flat, SCALE_ANGLE, radius_of(rings, value),
                number_signed(flat->arena, value, (int)fmax(0, ceil(-log10(rings.step)))));
    }
    for (int spoke = 0; spoke < 2 * QUARTERS; spoke++) {
        add_at(grid, 45.0 * spoke, spoke % 2 ? INNER_RING : 0);
        add_at(grid, 45.0 * spoke, 1.03);
        series_add(grid, NAN, NAN);
    }
}

Figure *polar_flatten(Arena *arena, const Figure *polar)
{
    Figure *flat = figure_create(arena, polar->caption, axis(NULL, NULL), axis(NULL, NULL));
    flat->polar = true;
    Range rings = rings_for(polar);
    add_rings(flat, rings, &polar->y);
    for (size_t i = 0; i < polar->x.categories.count && i < QUARTERS; i++) {
        mark_at(flat, 90 * (double)i, NAMES_RING, polar->x.categories.items[i]);
    }
    for (size_t s = 0; s < polar->series.count; s++) {
        const Series *from = polar->series.items[s];
        Series *to = figure_series(flat, from->label, from->style, from->ink);
        for (size_t i = 0; i < series_length(from); i++) {
            add_at(to, from->x.items[i], radius_of(rings, from->y.items[i]));
        }
    }
    return flat;
}
