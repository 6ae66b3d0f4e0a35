#include "reports/pdf/replay.h"

#include "engine/base/text.h"
#include "engine/base/units.h"
#include "reports/plot/script.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* gnuplot's own texts are numbers. */
#define NUMBER_CHARACTERS "0123456789.e+"

typedef struct {
    Canvas *canvas;
    Strings texts;
    Point origin;
    char *rest; /* of the line */
    LIST(Point) path;
    uint32_t colour;
    double width, marker_radius;
    bool dashed;
} Pen;

static long next_whole(Pen *pen)
{
    return strtol(pen->rest, &pen->rest, 10);
}

static double next_length(Pen *pen)
{
    return (double)next_whole(pen) / PLOT_RESOLUTION;
}

static Point next_point(Pen *pen)
{
    double x = next_length(pen);
    return (Point){pen->origin.x + x, pen->origin.y + next_length(pen)};
}

/* Draws the path so far. The pen stays at its end. */
static void stroke(Pen *pen)
{
    if (pen->path.count > 1) {
        canvas_stroke(pen->canvas, pen->path.items, pen->path.count, pen->width, pen->colour,
                      pen->dashed);
        pen->path.items[0] = pen->path.items[pen->path.count - 1];
        pen->path.count = 1;
    }
}

static void fill(Pen *pen)
{
    int opacity = (int)next_whole(pen);
    pen->path.count = 0;
    while (pen->rest[0] == ' ' && pen->rest[1] && strchr("-0123456789", pen->rest[1]) &&
           pen->path.count < (size_t)1e6) {
        LIST_PUSH(pen->canvas->arena, &pen->path, next_point(pen));
    }
    /* The cells of a map overlap a little, or viewers would show seams between them. */
    bool is_cell = opacity == 100 && pen->path.count == 4 &&
                   pen->path.items[2].x - pen->path.items[0].x < 9 &&
                   pen->path.items[2].y - pen->path.items[0].y < 9;
    for (size_t i = 1; is_cell && i < 4; i++) {
        pen->path.items[i].x += i < 3 ? 0.3 : 0;
        pen->path.items[i].y += i > 1 ? 0.3 : 0;
    }
    canvas_fill(pen->canvas, pen->path.items, pen->path.count, pen->colour, opacity);
    pen->path.count = 0;
}

static void write_text(Pen *pen)
{
    Point at = next_point(pen);
    Align align = (Align)(labs(next_whole(pen)) % 3);
    double degrees = (double)next_whole(pen);
    const char *text = text_trim(pen->rest);
    if (*text == '@') {
        size_t number = strtoul(text + 1, NULL, 10);
        text = number < pen->texts.count ? pen->texts.items[number] : "";
    } else {
        bool is_number = !text[strspn(text, NUMBER_CHARACTERS "-")];
        text = is_number ? text_replace(pen->canvas->arena, text, "-", "−") : "";
    }
    double drop = 0.36 * STYLE_PLOT.size; /* gnuplot gives the middle of the line */
    at = (Point){at.x + drop * sin(degrees * DEG), at.y - drop * cos(degrees * DEG)};
    canvas_turned_text(pen->canvas, at, degrees, text, STYLE_PLOT, align);
}

static void obey(Pen *pen, char command)
{
    if (command != 'l') {
        stroke(pen);
    }
    switch (command) {
    case 'm':
    case 'l':
        pen->path.count = command == 'm' ? 0 : pen->path.count;
        LIST_PUSH(pen->canvas->arena, &pen->path, next_point(pen));
        break;
    case 'c':
        pen->colour = 0;
        for (int i = 0; i < 3; i++) {
            pen->colour = pen->colour << 8 | ((uint32_t)next_whole(pen) & 0xFF);
        }
        break;
    case 'w':
        pen->width = next_length(pen);
        break;
    case 'd':
        pen->dashed = next_whole(pen) != 0;
        break;
    case 's':
        pen->marker_radius = next_length(pen);
        break;
    case 'p': {
        Point at = next_point(pen);
        canvas_marker(pen->canvas, at, pen->marker_radius,
                      (Marker)(labs(next_whole(pen)) % (MARKER_CROSS + 1)), pen->colour);
        break;
    }
    case 'f':
        fill(pen);
        break;
    case 't':
        write_text(pen);
        break;
    default:
        break;
    }
}

bool replay_plot(Canvas *canvas, char **commands, Strings texts, Point origin)
{
    Pen pen = {
        .canvas = canvas, .texts = texts, .origin = origin, .width = 0.5, .marker_radius = 1};
    for (char *line; (line = strtok_r(*commands, "\n", commands));) {
        pen.rest = line + 1;
        obey(&pen, *line);
        if (*line == 'e') {
            return true;
        }
    }
    return false;
}

void replay_reserve_characters(Fonts *fonts, Strings texts)
{
    fonts_runs(fonts, NUMBER_CHARACTERS "−", STYLE_PLOT.bold);
    for (size_t i = 0; i < texts.count; i++) {
        fonts_runs(fonts, texts.items[i], STYLE_PLOT.bold);
    }
}
