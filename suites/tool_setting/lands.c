#include "suites/tool_setting/lands.h"

#include "engine/base/units.h"
#include "engine/maths/robust.h"
#include "suites/tool_setting/floor.h"

/* The points that lie outside left..right. */
static Indices outside(Arena *arena, Points trace, double left, double right)
{
    Indices points = {0};
    for (size_t i = 0; i < trace.count; i++) {
        if (trace.items[i].x <= left || trace.items[i].x >= right) {
            LIST_PUSH(arena, &points, i);
        }
    }
    return points;
}

static bool fit_land(Arena *arena, Points trace, Indices points, double middle, RobustFit *line)
{
    double *design = NEW_ARRAY(arena, double, 2 * points.count);
    double *heights = NEW_ARRAY(arena, double, points.count);
    for (size_t i = 0; i < points.count; i++) {
        design[2 * i] = 1;
        design[2 * i + 1] = trace.items[points.items[i]].x - middle;
        heights[i] = trace.items[points.items[i]].y;
    }
    return fit_robust(arena, design, heights, points.count, 2, LEAST_STRAY, line);
}

bool lands_level(Arena *arena, Points trace, double left, double right, Lands *lands)
{
    double middle = trace.items[trace.count / 2].x;
    Indices points = outside(arena, trace, left, right);
    RobustFit line;
    if (trace.items[FEWEST_ON_LAND - 1].x > left ||
        trace.items[trace.count - FEWEST_ON_LAND].x < right ||
        !fit_land(arena, trace, points, middle, &line)) {
        return false;
    }
    *lands = (Lands){line.fit, middle, .rejected = line.rejected};
    for (size_t i = 0; i < points.count; i++) {
        if (line.kept[i]) {
            LIST_PUSH(arena, &lands->used, points.items[i]);
        }
    }
    const double *p = line.fit.parameters;
    for (size_t i = 0; i < trace.count; i++) {
        Vec3 point = trace.items[i];
        LIST_PUSH(arena, &lands->levelled,
                  vec3(point.x, point.y - p[0] - p[1] * (point.x - middle), (double)i));
    }
    return true;
}

double lands_apart(Arena *arena, const Lands *lands, double left, double right, double x)
{
    Points trace = lands->levelled;
    RobustFit sides[2];
    bool fitted = fit_land(arena, trace, outside(arena, trace, left, INFINITY), x, &sides[0]) &&
                  fit_land(arena, trace, outside(arena, trace, -INFINITY, right), x, &sides[1]);
    return fitted ? fabs(sides[0].fit.parameters[0] - sides[1].fit.parameters[0]) : 0;
}

double *lands_residuals(Arena *arena, const Lands *lands)
{
    double *residuals = NEW_ARRAY(arena, double, lands->levelled.count);
    for (size_t i = 0; i < lands->levelled.count; i++) {
        residuals[i] = NAN;
    }
    for (size_t i = 0; i < lands->used.count; i++) {
        residuals[lands->used.items[i]] = lands->line.residuals[i];
    }
    return residuals;
}

Estimate lands_bow(Arena *arena, const Lands *lands, double x)
{
    Numbers design = {0};
    for (size_t i = 0; i < lands->used.count; i++) {
        double off = lands->levelled.items[lands->used.items[i]].x - x;
        LIST_PUSH(arena, &design, 1);
        LIST_PUSH(arena, &design, off);
        LIST_PUSH(arena, &design, off * off);
    }
    Fit parabola;
    if (!fit_linear(arena, design.items, lands->line.residuals, lands->used.count, 3, &parabola)) {
        return (Estimate){0, NAN};
    }
    fit_as_series(arena, &parabola, (Indices){0});
    return fit_estimate(&parabola, 0);
}
