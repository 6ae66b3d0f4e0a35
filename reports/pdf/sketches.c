#include "reports/pdf/sketches.h"

#include "reports/pdf/labels.h"

#define STYLE_LABEL ((TextStyle){6.8, false, COLOUR_TEXT})
#define HEIGHT 235.0
#define GUTTER 10.0
#define PADDING 10.0
#define CAPTION_ROOM 16.0
#define LABEL_ROOM 24.0
#define ARROW 16.0

enum { COLOUR_MACHINE = 0xD3D8DD, COLOUR_INSTRUMENT = 0x9DBFE3 };

typedef struct {
    Point corner; /* the lower left one */
    double width;
    double scale;
    Point zero; /* where the view's origin is on the page */
    Room room;
} Panel;

static Point on_page(const Panel *panel, Flat point)
{
    return (Point){panel->zero.x + panel->scale * point.x, panel->zero.y + panel->scale * point.y};
}

static void fit(Panel *panel, const View *view)
{
    Flat low = {INFINITY, INFINITY};
    Flat high = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < view->strokes.count; i++) {
        for (size_t k = 0; k < view->strokes.items[i].points.count; k++) {
            Flat p = view->strokes.items[i].points.items[k];
            low = (Flat){fmin(low.x, p.x), fmin(low.y, p.y)};
            high = (Flat){fmax(high.x, p.x), fmax(high.y, p.y)};
        }
    }
    double width = panel->width - 2 * LABEL_ROOM;
    double height = HEIGHT - CAPTION_ROOM - ARROW - 3 * PADDING;
    panel->scale = fmin(width / (high.x - low.x), height / (high.y - low.y));
    panel->zero = (Point){
        panel->corner.x + LABEL_ROOM + (width - panel->scale * (low.x + high.x)) / 2,
        panel->corner.y + 2 * PADDING + ARROW + (height - panel->scale * (low.y + high.y)) / 2};
}

static void draw_stroke(Canvas *canvas, Panel *panel, const Stroke *stroke)
{
    size_t count = stroke->points.count;
    Point *points = NEW_ARRAY(canvas->arena, Point, count + 1);
    for (size_t i = 0; i <= count; i++) {
        points[i] = on_page(panel, stroke->points.items[i % count]);
    }
    for (size_t i = 0; i < count; i++) {
        room_take_line(&panel->room, points[i],
                       points[i + (stroke->pen != PEN_DOTS && i + 1 < count)]);
    }
    if (stroke->pen == PEN_DOTS) {
        for (size_t i = 0; i < count; i++) {
            canvas_marker(canvas, points[i], count > 400 ? 0.6 : 1.5, MARKER_DISC,
                          ink_colour(INK_LIMIT));
        }
    } else if (stroke->pen == PEN_TEXT) {
        double half = canvas_width(canvas, stroke->label, STYLE_LABEL) / 2;
        room_take_line(&panel->room, (Point){points->x - half, points->y},
                       (Point){points->x + half, points->y});
        canvas_text(canvas, points->x, points->y - STYLE_LABEL.size / 3, stroke->label, STYLE_LABEL,
                    ALIGN_CENTRE);
    } else if (stroke->pen == PEN_PATH) {
        canvas_stroke(canvas, points, count, 0.7, ink_colour(INK_SECOND), false);
    } else if (stroke->pen == PEN_GUIDE) {
        canvas_stroke(canvas, points, count, 0.5, COLOUR_QUIET, true);
    } else {
        bool is_machine = stroke->pen == PEN_MACHINE;
        room_take_area(&panel->room, points, count);
        canvas_fill(canvas, points, count, is_machine ? COLOUR_MACHINE : COLOUR_INSTRUMENT, 100);
        canvas_stroke(canvas, points, count + 1, 0.5, is_machine ? COLOUR_QUIET : COLOUR_ACCENT,
                      false);
    }
}

static void draw_directions(Canvas *canvas, const Panel *panel, const View *view)
{
    Point from = {panel->corner.x + PADDING, panel->corner.y + PADDING - 2};
    for (size_t i = 0; i < 2; i++) {
        Point along = {i ? 0 : 1, i ? 1 : 0};
        Point tip = {from.x + ARROW * along.x, from.y + ARROW * along.y};
        Point base = {tip.x - 4 * along.x, tip.y - 4 * along.y};
        if (view->names[i]) {
            canvas_line(canvas, from, base, 0.5, COLOUR_TEXT);
            canvas_fill(canvas,
                        (Point[]){tip,
                                  {base.x + 1.5 * along.y, base.y + 1.5 * along.x},
                                  {base.x - 1.5 * along.y, base.y - 1.5 * along.x}},
                        3, COLOUR_TEXT, 100);
            canvas_text(canvas, tip.x + 3, tip.y - (i ? 5 : 2.5), view->names[i], STYLE_LABEL,
                        ALIGN_LEFT);
        }
    }
}

static void draw_view(Flow *flow, Panel *panel, const View *view)
{
    Canvas *canvas = &flow->canvas;
    fit(panel, view);
    panel->room =
        room_create(canvas->arena, (Point){panel->corner.x, panel->corner.y + PADDING + ARROW},
                    panel->width, HEIGHT - CAPTION_ROOM - PADDING - ARROW);
    canvas_box(canvas, panel->corner, panel->width, HEIGHT, COLOUR_PANEL, 50);
    canvas_text(canvas, panel->corner.x + PADDING / 2, panel->corner.y + HEIGHT - CAPTION_ROOM + 4,
                canvas_fit(canvas, view->caption, STYLE_CAPTION, panel->width - PADDING),
                STYLE_CAPTION, ALIGN_LEFT);
    for (size_t i = 0; i < view->strokes.count; i++) {
        draw_stroke(canvas, panel, &view->strokes.items[i]);
    }
    draw_directions(canvas, panel, view);
    for (size_t i = 0; i < view->strokes.count; i++) {
        const Stroke *stroke = &view->strokes.items[i];
        if (stroke->label && stroke->pen != PEN_TEXT) {
            room_label(&panel->room, canvas, on_page(panel, stroke->labelled_at), stroke->label,
                       STYLE_LABEL);
        }
    }
}

void sketches_draw(Flow *flow, View *const *views, size_t count)
{
    double width = (flow->width + GUTTER) / (double)count - GUTTER;
    flow_need(flow, HEIGHT);
    for (size_t i = 0; i < count; i++) {
        Panel panel = {{flow->left + (double)i * (width + GUTTER), flow->y - HEIGHT},
                       .width = width};
        draw_view(flow, &panel, views[i]);
    }
    flow->y -= HEIGHT;
}
