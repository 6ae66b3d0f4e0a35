#include "reports/pdf/badges.h"

#include <math.h>

uint32_t verdict_colour(Verdict verdict)
{
    static const uint32_t colours[] = {COLOUR_QUIET, 0x1B6E3C, 0x9A6200, 0xB3261E, 0x6B2A86};
    return colours[verdict];
}

void badge_verdict(Canvas *canvas, Point centre, double r, Verdict verdict)
{
    static const Marker shapes[] = {MARKER_RING, MARKER_DISC, MARKER_DIAMOND, MARKER_SQUARE,
                                    MARKER_TRIANGLE};
    double x = centre.x;
    double y = centre.y;
    canvas_marker(canvas, centre, verdict == VERDICT_INFO ? 0.8 * r : r, shapes[verdict],
                  verdict_colour(verdict));
    if (verdict == VERDICT_PASS) {
        canvas_stroke(
            canvas,
            (Point[]){{x - 0.5 * r, y}, {x - 0.12 * r, y - 0.4 * r}, {x + 0.52 * r, y + 0.42 * r}},
            3, r / 4, COLOUR_WHITE, false);
    } else if (verdict == VERDICT_FAIL) {
        canvas_marker(canvas, centre, r / 2, MARKER_CROSS, COLOUR_WHITE);
    } else if (verdict != VERDICT_INFO) {
        bool error = verdict == VERDICT_ERROR;
        canvas_text(canvas, x, y - (error ? 0.68 : 0.52) * r, error ? "!" : "?",
                    (TextStyle){1.45 * r, true, COLOUR_WHITE}, ALIGN_CENTRE);
    }
}

/* 0 and 1 are the ends of the tolerance. */
static double position_of(const Metric *metric, double value)
{
    if (!isnan(metric->lower) && !isnan(metric->upper)) {
        return (value - metric->lower) / fmax(metric->upper - metric->lower, 1e-12);
    }
    Metric moved = *metric;
    moved.value = value;
    double used = fmax(tolerance_used(&moved), 0);
    return isnan(metric->upper) ? 1 - used : used;
}

void badge_tolerance(Canvas *canvas, Point left, double width, const Metric *metric)
{
    const double beyond = 0.2;
    double span = width / (1 + 2 * beyond);
    double start = left.x + beyond * span;
    canvas_box(canvas, (Point){start, left.y - 2}, span, 4, 0xDDE2E7, 100);
    for (int end = 0; end < 2; end++) {
        if (!isnan(end ? metric->upper : metric->lower)) {
            canvas_line(canvas, (Point){start + end * span, left.y - 4},
                        (Point){start + end * span, left.y + 4}, 0.8, COLOUR_TEXT);
        }
    }
    if (isnan(metric->value)) {
        return;
    }
    double spread = isnan(metric->uncertainty) ? 0 : metric->uncertainty;
    Point at[3];
    for (int i = 0; i < 3; i++) {
        at[i] = (Point){
            start + span * fmax(-beyond, fmin(position_of(metric, metric->value + (i - 1) * spread),
                                              1 + beyond)),
            left.y};
    }
    canvas_line(canvas, at[0], at[2], 0.9, verdict_colour(metric->verdict));
    canvas_marker(canvas, at[1], 1.9, metric->doubt ? MARKER_RING : MARKER_DISC,
                  verdict_colour(metric->verdict));
}
