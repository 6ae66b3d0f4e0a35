#include "engine/record/figure.h"

#include "engine/base/number.h"
#include "engine/base/units.h"

#include <math.h>

enum { MOST_POINTS = 1000, KEPT_DIGITS = 7 };

Figure *figure_create(Arena *arena, const char *caption, Axis x, Axis y)
{
    Figure *figure = NEW(arena, Figure);
    *figure = (Figure){.arena = arena, .caption = caption, .x = x, .y = y};
    return figure;
}

Series *figure_series(Figure *figure, const char *label, SeriesStyle style, Ink ink)
{
    Series *series = NEW(figure->arena, Series);
    *series = (Series){.arena = figure->arena, .label = label, .style = style, .ink = ink};
    LIST_PUSH(figure->arena, &figure->series, series);
    return series;
}

void figure_mark(Figure *figure, double x, double y, const char *text, Ink ink)
{
    Mark *mark = NEW(figure->arena, Mark);
    *mark = (Mark){x, y, text, ink};
    LIST_PUSH(figure->arena, &figure->marks, mark);
}

void series_add(Series *series, double x, double y)
{
    LIST_PUSH(series->arena, &series->x, x);
    LIST_PUSH(series->arena, &series->y, y);
}

void series_add_extent(Series *series, double x, double y, double extent)
{
    series_add(series, x, y);
    LIST_PUSH(series->arena, &series->extent, extent);
}

void series_add_all(Series *series, const double *x, const double *y, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        series_add(series, x[i], y[i]);
    }
}

Ink ink_number(size_t number)
{
    return (Ink)(number % INK_MUTED);
}

double magnification(double size, double error)
{
    double factor = fmax(1, fmin(0.15 * size / error, 1e6));
    double decade = pow(10, floor(log10(factor)));
    return decade * (factor >= 5 * decade ? 5 : factor >= 2 * decade ? 2 : 1);
}

static const char *kept_text(Arena *arena, const char *text)
{
    return text ? arena_string(arena, text) : NULL;
}

static Axis kept_axis(Arena *arena, const Axis *from)
{
    Axis to = {kept_text(arena, from->label), from->unit, {0}, from->logarithmic, from->dates};
    for (size_t i = 0; i < from->categories.count; i++) {
        LIST_PUSH(arena, &to.categories, kept_text(arena, from->categories.items[i]));
    }
    return to;
}

static double scale_of(const Axis *of)
{
    return of->unit ? unit_spelt(of->unit).scale : 1;
}

static double shown(double value, double scale)
{
    return number_round(value / scale, KEPT_DIGITS);
}

static void keep_point(Series *to, const Series *from, size_t i, const double scales[2])
{
    /* x keeps more digits, as a trace of micrometres may lie far from its origin. */
    series_add(to, number_round(from->x.items[i] / scales[0], KEPT_DIGITS + 3),
               shown(from->y.items[i], scales[1]));
    if (from->extent.count) {
        LIST_PUSH(to->arena, &to->extent, shown(from->extent.items[i], scales[1]));
    }
}

/* Keeps the lowest and the highest point of a run, any break in it, and the series' two ends. */
static void keep_run(Series *to, const Series *from, size_t start, size_t end,
                     const double scales[2])
{
    const double *y = from->y.items;
    size_t low = start;
    size_t high = start;
    size_t gap = end;
    for (size_t i = start; i < end; i++) {
        gap = isnan(y[i]) ? i : gap;
        low = y[i] < y[low] || isnan(y[low]) ? i : low;
        high = y[i] > y[high] || isnan(y[high]) ? i : high;
    }
    for (size_t i = start; i < end; i++) {
        if (i == low || i == high || i == gap || i == 0 || i + 1 == from->y.count) {
            keep_point(to, from, i, scales);
        }
    }
}

static void keep_series(Figure *figure, const Series *from, const double scales[2])
{
    Series *to =
        figure_series(figure, kept_text(figure->arena, from->label), from->style, from->ink);
    size_t count = from->y.count;
    size_t run = count <= MOST_POINTS || from->style == STYLE_ARROWS
                     ? 1
                     : (2 * count + MOST_POINTS - 1) / MOST_POINTS;
    for (size_t start = 0; start < count; start += run) {
        keep_run(to, from, start, start + run < count ? start + run : count, scales);
    }
}

static Map *kept_map(Arena *arena, const Map *from, const double scales[2])
{
    Map *to = NEW(arena, Map);
    *to = (Map){from->columns,
                shown(from->left, scales[0]),
                shown(from->right, scales[0]),
                shown(from->bottom, scales[1]),
                shown(from->top, scales[1]),
                {0},
                kept_axis(arena, &from->z)};
    double scale = scale_of(&from->z);
    for (size_t i = 0; i < from->values.count; i++) {
        LIST_PUSH(arena, &to->values, number_round(from->values.items[i] / scale, 4));
    }
    return to;
}

Figure *figure_finish(Arena *arena, const Figure *figure)
{
    const double scales[2] = {scale_of(&figure->x), scale_of(&figure->y)};
    Figure *kept = figure_create(arena, kept_text(arena, figure->caption),
                                 kept_axis(arena, &figure->x), kept_axis(arena, &figure->y));
    kept->narrow = figure->narrow;
    kept->true_shape = figure->true_shape;
    kept->polar = figure->polar;
    for (size_t i = 0; i < figure->series.count; i++) {
        if (figure->series.items[i]->y.count) {
            keep_series(kept, figure->series.items[i], scales);
        }
    }
    for (size_t i = 0; i < figure->marks.count; i++) {
        const Mark *mark = figure->marks.items[i];
        figure_mark(kept, number_round(mark->x / scales[0], KEPT_DIGITS + 3),
                    shown(mark->y, scales[1]), kept_text(arena, mark->text), mark->ink);
    }
    kept->map = figure->map ? kept_map(arena, figure->map, scales) : NULL;
    return kept;
}
