#include "reports/plot/frame.h"

#include "engine/base/units.h"
#include "engine/base/utf8.h"

#include <math.h>
#include <string.h>

#define CHARACTER_WIDTH 4.3
#define FRAME_HEIGHT 118.0
#define SHAPE_HEIGHT 144.0
#define POLAR_HEIGHT 260.0
#define POLAR_REACH 1.17
#define MAP_HEIGHT 200.0
#define MAP_NARROWEST 0.25
#define PADDING 0.05

size_t series_length(const Series *series)
{
    return series->x.count < series->y.count ? series->x.count : series->y.count;
}

double series_extent(const Series *series, size_t i)
{
    return i < series->extent.count && isfinite(series->extent.items[i]) ? series->extent.items[i]
                                                                         : 0;
}

static void include(Range *range, double value, bool logarithmic)
{
    if (isfinite(value) && (!logarithmic || value > 0)) {
        range->low = fmin(range->low, value);
        range->high = fmax(range->high, value);
    }
}

static void include_data(Frame *frame)
{
    const Figure *figure = frame->figure;
    bool logarithmic = figure->y.logarithmic;
    for (size_t s = 0; s < figure->series.count; s++) {
        const Series *series = figure->series.items[s];
        for (size_t i = 0; i < series_length(series); i++) {
            double extent = series_extent(series, i);
            include(&frame->x, series->x.items[i], false);
            include(&frame->y, series->y.items[i] - extent, logarithmic);
            include(&frame->y, series->y.items[i] + extent, logarithmic);
        }
        include(&frame->y, series->style == STYLE_BARS ? 0 : NAN, logarithmic);
    }
    for (size_t i = 0; i < figure->marks.count; i++) {
        include(&frame->x, figure->marks.items[i]->x, false);
        include(&frame->y, figure->marks.items[i]->y, logarithmic);
    }
}

/* gnuplot refuses an empty range and one of no width. */
static Range padded(Range range, double padding, double least_width)
{
    if (!(range.low <= range.high)) {
        return (Range){0, 1, 0};
    }
    double size = fmax(fabs(range.low), fabs(range.high));
    double width = range.high - range.low;
    double pad = width > 1e-9 * size && width > 1e-9 ? padding * width
                 : size > 1e-9 && least_width == 0   ? size / 10
                                                     : fmax(least_width, 1);
    return (Range){range.low - pad, range.high + pad, 0};
}

static Range decades(Range range)
{
    if (!(range.low <= range.high)) {
        return (Range){1, 10, 10};
    }
    double low = floor(log10(range.low));
    double high = floor(log10(range.high)) + 1;
    return (Range){pow(10, low), pow(10, high), pow(10, ceil((high - low) / 6))};
}

double round_step(double least)
{
    double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

static void choose_step(Range *range, double length, double room_per_tic)
{
    range->step = round_step((range->high - range->low) * room_per_tic / length);
}

static double label_width(Range range)
{
    double whole = fmax(1, floor(log10(fmax(fabs(range.low), fabs(range.high)))) + 1);
    double decimals =
        fmax(0, ceil(-log10(fmin(range.step, range.low > 0 ? range.low * 10 : 1)) - 1e-9));
    return CHARACTER_WIDTH * fmin(12, whole + decimals + (decimals > 0) + (range.low < 0));
}

static void plan_categories(Frame *frame)
{
    const Strings *names = &frame->figure->x.categories;
    double longest = 0;
    for (size_t i = 0; i < names->count; i++) {
        double length = 0;
        for (const char *rest = names->items[i]; *rest;) {
            double narrow = strchr("Iil-. ", *rest) ? 0.55 : 1;
            length += utf8_next(&rest) >= 0x2E80
                          ? 2
                          : narrow; /* Chinese and Japanese are twice as wide */
        }
        longest = length > longest ? length : longest;
    }
    double width = CHARACTER_WIDTH * fmin(longest, LONGEST_CATEGORY);
    double room = (frame->right - frame->left) / (double)names->count;
    frame->x = (Range){-0.6, (double)names->count - 0.4, 1};
    frame->slanted = width + 3 > room;
    frame->category_step = frame->slanted ? (size_t)ceil(11 / room) : 1;
    frame->bottom += frame->slanted ? 0.75 * width : 0;
    frame->left += frame->slanted ? fmax(0, 0.72 * width - frame->left - room / 2) : 0;
}

static void widen(Range *range, double width)
{
    double more = (width - (range->high - range->low)) / 2;
    *range = (Range){range->low - more, range->high + more, 0};
}

static void plan_map(Frame *frame)
{
    const Map *map = frame->figure->map;
    for (size_t i = 0; i < map->values.count; i++) {
        include(&frame->z, map->values.items[i], false);
    }
    frame->z = padded(frame->z, 0, 0);
    frame->x = padded((Range){map->left, map->right, 0}, 0, 0);
    frame->y = padded((Range){map->bottom, map->top, 0}, 0, 0);
    choose_step(&frame->z, SHAPE_HEIGHT, 22);
    frame->right -= 52;
}

/* In the middle of the width, with no axes. */
static Frame plan_polar(const Figure *figure, double width)
{
    double size = fmin(width, POLAR_HEIGHT);
    Range range = {-POLAR_REACH, POLAR_REACH, 1};
    return (Frame){figure, width,      size,      (width - size) / 2, 0, (width + size) / 2,
                   size,   .x = range, .y = range};
}

/* In true shape, unless it would be a sliver. Returns its height. */
static double fit_map(Frame *frame, double tall)
{
    double shape = (frame->y.high - frame->y.low) / (frame->x.high - frame->x.low);
    shape = fmin(fmax(shape, MAP_NARROWEST), 1 / MAP_NARROWEST);
    tall = fmin(frame->figure->narrow ? tall : MAP_HEIGHT, shape * (frame->right - frame->left));
    frame->right = frame->left + tall / shape;
    return tall;
}

Frame frame_plan(const Figure *figure, double width, bool stands_tall)
{
    if (figure->polar) {
        return plan_polar(figure, width);
    }
    Range empty = {INFINITY, -INFINITY, 0};
    Frame frame = {.figure = figure,
                   .width = width,
                   .left = 40,
                   .right = width - 8,
                   .bottom = 27,
                   .x = empty,
                   .y = empty,
                   .z = empty};
    double tall = figure->true_shape || stands_tall ? SHAPE_HEIGHT : FRAME_HEIGHT;
    include_data(&frame);
    frame.x =
        padded(frame.x, figure->true_shape ? 2 * PADDING : PADDING / 2, figure->x.dates ? DAY : 0);
    frame.y = figure->y.logarithmic
                  ? decades(frame.y)
                  : padded(frame.y, figure->true_shape ? 2 * PADDING : 1.6 * PADDING, 0);
    if (figure->map) {
        plan_map(&frame);
        tall = fit_map(&frame, tall);
    }
    if (!figure->y.logarithmic) {
        choose_step(&frame.y, tall, 17);
    }
    frame.left = fmax(frame.left, label_width(frame.y) + 18);
    if (figure->true_shape && !figure->map) {
        double scale = fmax((frame.x.high - frame.x.low) / (frame.right - frame.left),
                            (frame.y.high - frame.y.low) / tall);
        widen(&frame.x, scale * (frame.right - frame.left));
        widen(&frame.y, scale * tall);
        choose_step(&frame.y, tall, 26);
    }
    choose_step(&frame.x, frame.right - frame.left, 26);
    choose_step(&frame.x, frame.right - frame.left, fmax(26, label_width(frame.x) + 10));
    if (figure->x.categories.count) {
        plan_categories(&frame);
    }
    frame.top = frame.bottom + tall;
    frame.height = frame.top + 5;
    return frame;
}
