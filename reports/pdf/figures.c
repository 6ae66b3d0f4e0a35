#include "reports/pdf/figures.h"

#include "reports/pdf/replay.h"
#include "reports/plot/polar.h"
#include "reports/plot/script.h"

#include <math.h>

#define GUTTER 14.0
#define LEGEND_LINE 10.0
#define SAMPLE_WIDTH 14.0

typedef struct {
    Frame frame;
    bool opens_pair;
    HPDF_Page page;
    Point origin;
} Plot;

struct Plots {
    Arena *arena;
    double text_width;
    LIST(Plot) all;
    size_t placed;
    Script script;
    Gnuplot *gnuplot;
};

void plots_plan(Plots *plots, const Figures *figures)
{
    Arena *arena = plots->arena;
    double text_width = plots->text_width;
    bool closes_pair = false;
    for (size_t i = 0; i < figures->count; i++) {
        const Figure *figure = figures->items[i];
        bool opens_pair = !closes_pair && figure->narrow && i + 1 < figures->count &&
                          figures->items[i + 1]->narrow;
        bool stands_tall =
            (opens_pair || closes_pair) && figures->items[opens_pair ? i + 1 : i - 1]->true_shape;
        Plot plot = {
            .frame = frame_plan(figure->polar ? polar_flatten(arena, figure) : figure,
                                opens_pair || closes_pair ? (text_width - GUTTER) / 2 : text_width,
                                stands_tall),
            .opens_pair = opens_pair};
        script_add(&plots->script, &plot.frame);
        LIST_PUSH(arena, &plots->all, plot);
        closes_pair = opens_pair;
    }
}

Plots *plots_create(Arena *arena, double text_width)
{
    Plots *plots = NEW(arena, Plots);
    *plots = (Plots){.arena = arena, .text_width = text_width, .script = script_begin(arena)};
    return plots;
}

bool plots_start(Plots *plots, Gnuplot *gnuplot, Error *error)
{
    script_end(&plots->script);
    plots->gnuplot = plots->all.count ? gnuplot : NULL;
    return !plots->gnuplot || gnuplot_draw(gnuplot, plots->arena, plots->script.commands, error);
}

static void draw_sample(Canvas *canvas, const Series *series, Point left)
{
    uint32_t colour = ink_colour(series->ink);
    SeriesStyle style = series->style;
    if (style == STYLE_BARS || style == STYLE_BAND) {
        canvas_box(canvas, (Point){left.x + 2, left.y - 2.5}, SAMPLE_WIDTH - 4, 5, colour,
                   fill_opacity(series));
    } else if (style != STYLE_POINTS && style != STYLE_ERRORS) {
        canvas_stroke(canvas, (Point[]){left, {left.x + SAMPLE_WIDTH, left.y}}, 2, LINE_WIDTH,
                      colour, style == STYLE_DASHED);
    }
    if (style == STYLE_POINTS || style == STYLE_LINE_POINTS || style == STYLE_ERRORS) {
        canvas_marker(canvas, (Point){left.x + SAMPLE_WIDTH / 2, left.y}, 1.6,
                      ink_marker(series->ink), colour);
    }
}

/* Returns the legend's height, and draws it from `top` down unless that is NULL. */
static double legend(Canvas *canvas, const Frame *frame, const Point *top)
{
    double x = INFINITY;
    double height = 0;
    for (size_t i = 0; i < frame->figure->series.count; i++) {
        const Series *series = frame->figure->series.items[i];
        if (!series->label) {
            continue;
        }
        const char *label = canvas_fit(canvas, series->label, STYLE_PLOT, 150);
        double width = SAMPLE_WIDTH + 3 + canvas_width(canvas, label, STYLE_PLOT);
        if (x + width > frame->width) {
            x = frame->left;
            height += LEGEND_LINE;
        }
        if (top) {
            draw_sample(canvas, series, (Point){top->x + x, top->y - height + 4});
            canvas_text(canvas, top->x + x + SAMPLE_WIDTH + 3, top->y - height + 1.6, label,
                        STYLE_PLOT, ALIGN_LEFT);
        }
        x += width + 8;
    }
    return height;
}

static const char *title_of(const Canvas *canvas, const Axis *axis, double room)
{
    const char *symbol = axis->unit ? unit_spelt(axis->unit).symbol : "";
    const char *label = axis->label ? axis->label : "";
    return canvas_fit(canvas,
                      *symbol ? arena_printf(canvas->arena, "%s (%s)", label, symbol) : label,
                      STYLE_PLOT, room);
}

static void draw_titles(const Canvas *canvas, const Frame *frame, Point origin)
{
    const Figure *figure = frame->figure;
    double middle = origin.y + (frame->bottom + frame->top) / 2;
    double tall = frame->top - frame->bottom + 10;
    canvas_text(canvas, origin.x + (frame->left + frame->right) / 2, origin.y + 3,
                title_of(canvas, &figure->x, frame->width), STYLE_PLOT, ALIGN_CENTRE);
    canvas_turned_text(canvas, (Point){origin.x + 7, middle}, 90,
                       title_of(canvas, &figure->y, tall), STYLE_PLOT, ALIGN_CENTRE);
    if (figure->map) {
        canvas_turned_text(canvas, (Point){origin.x + frame->right + 47, middle}, 90,
                           title_of(canvas, &figure->map->z, tall), STYLE_PLOT, ALIGN_CENTRE);
    }
}

static Strings caption_of(const Plots *plots, const Canvas *canvas, const Plot *plot)
{
    const char *caption = arena_printf(canvas->arena, "Figure %td. %s", plot - plots->all.items + 1,
                                       plot->frame.figure->caption);
    return canvas_wrap(canvas, canvas_fit(canvas, caption, STYLE_CAPTION, 3 * plot->frame.width),
                       STYLE_CAPTION, plot->frame.width);
}

/* The frames of two figures side by side start at one height. */
static void place_row(Plots *plots, Flow *flow, Plot *row, size_t count)
{
    Canvas *canvas = &flow->canvas;
    double above = 0;
    double height = 0;
    for (size_t i = 0; i < count; i++) {
        above = fmax(above, STYLE_CAPTION.size * LEADING *
                                    (double)caption_of(plots, canvas, &row[i]).count +
                                legend(canvas, &row[i].frame, NULL));
        height = fmax(height, row[i].frame.height);
    }
    flow_space(flow, 9);
    flow_need(flow, above + height);
    for (size_t i = 0; i < count; i++) {
        const Frame *frame = &row[i].frame;
        double x = flow->left + (double)i * (frame->width + GUTTER);
        flow_lines(flow, caption_of(plots, canvas, &row[i]), x, flow->y, STYLE_CAPTION);
        legend(canvas, frame, &(Point){x, flow->y - above + legend(canvas, frame, NULL)});
        row[i].page = canvas->page;
        row[i].origin = (Point){x, flow->y - above - frame->height};
        draw_titles(canvas, frame, row[i].origin);
    }
    flow->y -= above + height;
}

void plots_place(Plots *plots, Flow *flow, const Figures *figures)
{
    for (size_t end = plots->placed + figures->count; plots->placed < end;) {
        Plot *row = &plots->all.items[plots->placed];
        size_t count = row->opens_pair ? 2 : 1;
        place_row(plots, flow, row, count);
        plots->placed += count;
    }
}

bool plots_finish(Plots *plots, Canvas *canvas, Error *error)
{
    replay_reserve_characters(canvas->fonts, plots->script.texts);
    fonts_finish(canvas->fonts);
    Text *output = plots->gnuplot ? gnuplot_finish(plots->gnuplot, error) : NULL;
    if (plots->gnuplot && !output) {
        return false;
    }
    char *commands = output ? output->data : NULL;
    for (size_t i = 0; i < plots->all.count; i++) {
        const Plot *plot = &plots->all.items[i];
        canvas->page = plot->page;
        canvas_begin_plot(canvas, (Point){plot->origin.x - GUTTER / 2, plot->origin.y},
                          plot->frame.width + GUTTER, plot->frame.height + 2);
        if (output && !replay_plot(canvas, &commands, plots->script.texts, plot->origin)) {
            return FAIL(
                error, NOWHERE,
                "gnuplot left out figure %zu; check that it works, or leave pdf out of --format",
                i + 1);
        }
        canvas_end_plot(canvas);
    }
    return true;
}
