#include "reports/plot/script.h"

#include "engine/base/calendar.h"
#include "engine/base/number.h"
#include "engine/base/utf8.h"
#include "reports/plot/dates.h"
#include "reports/plot/gnuplot.h"
#include "reports/plot/palette.h"

#include <math.h>

#define DATE_WIDTH 42.0

Script script_begin(Arena *arena)
{
    Script script = {.commands = text_create(arena)};
    text_add(script.commands, "set encoding utf8\nset print '-'\n");
    return script;
}

void script_end(Script *script)
{
    text_add(script->commands, "unset output\nprint '" GNUPLOT_FINISHED "'\n");
}

static size_t text_number(Script *script, const char *text)
{
    LIST_PUSH(script->commands->arena, &script->texts, text);
    return script->texts.count - 1;
}

static const char *shortened(Arena *arena, const char *text)
{
    const char *end = text;
    for (size_t width = 0; *end && width < LONGEST_CATEGORY - 1;) {
        width += utf8_next(&end) >= 0x2E80 ? 2 : 1;
    }
    return utf8_length(end) > 1 ? arena_printf(arena, "%.*s…", (int)(end - text), text) : text;
}

static void add_named_tics(Script *script, const Frame *frame)
{
    Text *out = script->commands;
    const Axis *x = &frame->figure->x;
    text_add(out, "set xtics scale 0.6 %s (", frame->slanted ? "right rotate by 45" : "");
    if (x->categories.count) {
        for (size_t i = 0; i < x->categories.count; i += frame->category_step) {
            text_add(out, "%s'@%zu' %zu", i ? "," : "",
                     text_number(script, shortened(out->arena, x->categories.items[i])), i);
        }
    } else {
        double per_point = (frame->x.high - frame->x.low) / (frame->right - frame->left);
        double overhang = fmax(DATE_WIDTH / 2 - (frame->width - frame->right), 0);
        Numbers tics = dates_round(out->arena, frame->x.low, frame->x.high - overhang * per_point,
                                   (DATE_WIDTH + 5) * per_point);
        for (size_t i = 0; i < tics.count; i++) {
            text_add(out, "%s'@%zu' %.0f", i ? "," : "",
                     text_number(script, date_text(out->arena, tics.items[i])), tics.items[i]);
        }
    }
    text_add(out, ")\n");
}

static void add_axes(Script *script, const Frame *frame)
{
    Text *out = script->commands;
    const Figure *figure = frame->figure;
    text_add(out,
             "reset\nset terminal lua '" GNUPLOT_TERMINAL "' %.0f %.0f\nunset key\nset samples 2\n",
             frame->width * PLOT_RESOLUTION, frame->height * PLOT_RESOLUTION);
    text_add(out,
             "set lmargin at screen %.5f\nset rmargin at screen %.5f\nset bmargin at screen "
             "%.5f\nset tmargin at screen %.5f\n",
             frame->left / frame->width, frame->right / frame->width, frame->bottom / frame->height,
             frame->top / frame->height);
    text_add(out, "set border lw 0.5 lc rgb '#555C63'\nset tics nomirror out scale 0.8,0\nset "
                  "format '%%.10g'\n");
    text_add(out, "set xrange [%.17g:%.17g]\nset yrange [%.17g:%.17g]\n%s", frame->x.low,
             frame->x.high, frame->y.low, frame->y.high,
             figure->y.logarithmic ? "set logscale y\n" : "");
    text_add(out, "set ytics %.17g offset 0.3,0\nset xtics %.17g offset 0,0.1\n", frame->y.step,
             frame->x.step);
    if (figure->x.categories.count || figure->x.dates) {
        add_named_tics(script, frame);
    }
    if (figure->polar) {
        text_add(out, "unset border\nunset tics\n");
    } else if (!figure->map) {
        text_add(out, "set grid %s ytics lt 1 lw 0.3 lc rgb '#E1E4E8'\n",
                 figure->x.categories.count ? "" : "xtics");
    }
}

static void add_mark(Script *script, const Frame *frame, const Mark *mark)
{
    Text *out = script->commands;
    bool has_x = isfinite(mark->x);
    bool has_y = isfinite(mark->y) && (mark->y > 0 || !frame->figure->y.logarithmic);
    const char *line = arena_printf(
        out->arena, "nohead %s lw 0.6 dt %d lc rgb '#%06X'", frame->figure->map ? "front" : "back",
        mark->text || mark->ink == INK_LIMIT ? 2 : 1, ink_colour(mark->ink));
    const char *place = NULL;
    if (has_x && has_y) {
        place = arena_printf(out->arena, "%.17g,%.17g center", mark->x, mark->y);
    } else if (has_x) {
        bool near_right = mark->x > (frame->x.low + frame->x.high) / 2;
        text_add(out, "set arrow from first %.17g,graph 0 to first %.17g,graph 1 %s\n", mark->x,
                 mark->x, line);
        place = arena_printf(out->arena, "first %.17g,graph 0.07 %s", mark->x,
                             near_right ? "right offset -0.6,0" : "left offset 0.6,0");
    } else if (has_y) {
        text_add(out, "set arrow from graph 0,first %.17g to graph 1,first %.17g %s\n", mark->y,
                 mark->y, line);
        place = arena_printf(out->arena, "graph 0.01,first %.17g left offset 0,0.55", mark->y);
    }
    if (place && mark->text) {
        text_add(out, "set label '@%zu' at %s front\n", text_number(script, mark->text), place);
    }
}

static void add_number(Text *out, double value, char end)
{
    text_add(out, "%s%c", isfinite(value) ? number_exact(value).text : "NaN", end);
}

/* Bars of several series stand side by side. */
typedef struct {
    size_t count, next;
} Bars;

static const char *style_of(Arena *arena, const Series *series, Bars *bars)
{
    double size = series->y.count > 300 ? 0.55 : series->y.count > 40 ? 1.0 : 1.6;
    const char *marker =
        arena_printf(arena, "pt %d ps %.2f", (int)ink_marker(series->ink) + 1, size);
    const char *fill =
        arena_printf(arena, "fs transparent solid %.2f noborder", fill_opacity(series) / 100.0);
    switch (series->style) {
    case STYLE_LINE:
    case STYLE_DASHED:
        return arena_printf(arena, "1:2 with lines lw %.2f dt %d",
                            series->y.count > 400 ? LINE_WIDTH / 2 : LINE_WIDTH,
                            series->style == STYLE_DASHED ? 2 : 1);
    case STYLE_POINTS:
        return arena_printf(arena, "1:2 with points %s", marker);
    case STYLE_LINE_POINTS:
        return arena_printf(arena, "1:2 with linespoints lw %.2f %s", LINE_WIDTH * 0.8, marker);
    case STYLE_BARS: {
        double width = 0.7 / (double)bars->count;
        double shift = width * ((double)bars->next++ + 0.5) - 0.35;
        return arena_printf(arena, "($1+%.4f):2:($1+%.4f):($1+%.4f):(0):2 with boxxyerror %s",
                            shift, shift - width / 2, shift + width / 2, fill);
    }
    case STYLE_BAND:
        return arena_printf(arena, "1:($2-$3):($2+$3) with filledcurves %s", fill);
    case STYLE_ERRORS:
        return arena_printf(arena, "1:2:3 with yerrorbars lw 0.6 %s", marker);
    default:
        return arena_printf(arena, "1:2:3:4 with vectors head size screen 0.02,20 lw %.2f",
                            LINE_WIDTH);
    }
}

/* Returns the number of rows. A missing value becomes a blank line, which breaks a curve. */
static size_t add_rows(Text *out, const Series *series)
{
    const double *x = series->x.items;
    const double *y = series->y.items;
    size_t stride = series->style == STYLE_ARROWS ? 2 : 1;
    size_t rows = 0;
    for (size_t i = 0; i + stride <= series_length(series); i += stride) {
        if (!isfinite(x[i] + y[i])) {
            text_add(out, "%s", rows ? "\n" : "");
            continue;
        }
        add_number(out, x[i], ' ');
        add_number(out, y[i], stride == 2 || series->style >= STYLE_BAND ? ' ' : '\n');
        if (stride == 2) {
            add_number(out, x[i + 1] - x[i], ' ');
            add_number(out, y[i + 1] - y[i], '\n');
        } else if (series->style >= STYLE_BAND) {
            add_number(out, series_extent(series, i), '\n');
        }
        rows++;
    }
    return rows;
}

static const char *add_map(Text *out, const Frame *frame)
{
    const Map *map = frame->figure->map;
    size_t rows = map->values.count / map->columns;
    double width = (frame->x.high - frame->x.low) / (double)map->columns;
    double height = (frame->y.high - frame->y.low) / (double)rows;
    text_add(out,
             "set palette defined (0 '#4C86BD', 1 '#A9CBE0', 2 '#F7F4EA', 3 '#F6C585', 4 "
             "'#E08A3C') maxcolors 48\n"
             "set cbrange [%.17g:%.17g]\nset cbtics %.17g offset -0.4,0\nset colorbox user origin "
             "screen %.5f,%.5f size screen %.5f,%.5f noborder\n$map << END\n",
             frame->z.low, frame->z.high, frame->z.step, (frame->right + 7) / frame->width,
             frame->bottom / frame->height, 8 / frame->width,
             (frame->top - frame->bottom) / frame->height);
    for (size_t i = 0; i < rows * map->columns; i++) {
        size_t row = i / map->columns;
        if (isfinite(map->values.items[i])) {
            text_add(out, "%zu %zu ", i % map->columns, row);
            add_number(out, map->values.items[i], '\n');
        }
    }
    text_add(out, "END\n");
    return arena_printf(
        out->arena,
        ", $map using (%.17g+($1+0.5)*%.17g):(%.17g+($2+0.5)*%.17g):(%.17g):(%.17g):3 with "
        "boxxyerror fs solid noborder lc palette",
        frame->x.low, width, frame->y.low, height, width / 2, height / 2);
}

void script_add(Script *script, const Frame *frame)
{
    Text *out = script->commands;
    const Figure *figure = frame->figure;
    add_axes(script, frame);
    for (size_t i = 0; i < figure->marks.count; i++) {
        add_mark(script, frame, figure->marks.items[i]);
    }
    Text *plot = text_create(out->arena);
    text_add(plot, "plot NaN");
    if (figure->map && figure->map->columns && figure->map->values.count >= figure->map->columns) {
        text_add(plot, "%s", add_map(out, frame));
    }
    Bars bars = {0};
    for (size_t i = 0; i < figure->series.count; i++) {
        bars.count += figure->series.items[i]->style == STYLE_BARS;
    }
    /* Bands go first, so that they lie under the curves. */
    for (size_t i = 0; i < 2 * figure->series.count; i++) {
        const Series *series = figure->series.items[i % figure->series.count];
        if ((series->style == STYLE_BAND) == (i < figure->series.count)) {
            text_add(out, "$s%zu << END\n", i);
            size_t rows = add_rows(out, series);
            text_add(out, "END\n");
            const char *style = style_of(out->arena, series, &bars);
            if (rows) {
                text_add(plot, ", $s%zu using %s lc rgb '#%06X'", i, style,
                         ink_colour(series->ink));
            }
        }
    }
    text_add(out, "%s\n", plot->data);
}
