/* A figure as data. Suites say what to show, in internal units, and the report decides how. */
#pragma once

#include "engine/base/arena.h"

typedef enum {
    STYLE_LINE, /* a NaN in y breaks it */
    STYLE_DASHED,
    STYLE_POINTS,
    STYLE_LINE_POINTS,
    STYLE_BARS,
    STYLE_BAND,   /* from y - extent to y + extent */
    STYLE_ERRORS, /* points with bars of +/- extent */
    STYLE_ARROWS, /* from each even point to the next */
} SeriesStyle;

#define STYLE_NAMES "line|dashed|points|line-points|bars|band|errors|arrows"

/* Each ink has its own marker too, so that a figure can be read in black and white. */
typedef enum {
    INK_FIRST,
    INK_SECOND,
    INK_THIRD,
    INK_FOURTH,
    INK_MUTED,
    INK_LIMIT,
    INK_GRID,
    INK_COUNT
} Ink;

#define INK_NAMES "first|second|third|fourth|muted|limit|grid"

typedef struct {
    Arena *arena;
    const char *label; /* NULL keeps it out of the legend */
    SeriesStyle style;
    Ink ink;
    Numbers x, y, extent;
} Series;

/* A line across the whole plot at x or at y (the other is NaN), or a text at both. */
typedef struct {
    double x, y;
    const char *text;
    Ink ink;
} Mark;

typedef struct {
    const char *label;
    const char *unit;   /* as for unit_spelt, or NULL */
    Strings categories; /* if any, their names stand at 0, 1, 2 ... */
    bool logarithmic;
    bool dates; /* values are seconds since 1970 */
} Axis;

/* Values on a grid, row by row from the lowest y. NaN leaves a cell empty. */
typedef struct {
    size_t columns;
    double left, right, bottom, top;
    Numbers values;
    Axis z;
} Map;

typedef struct {
    Arena *arena;
    const char *caption;
    Axis x, y;
    bool narrow;     /* two narrow figures in a row stand side by side */
    bool true_shape; /* both axes have one scale */
    /* x is an angle, from the right and counter-clockwise, and y lies along the radius. The
     * categories of x name the four quarters' starts. */
    bool polar;
    LIST(Series *) series;
    LIST(Mark *) marks;
    Map *map;
} Figure;

typedef LIST(Figure *) Figures;

static inline Axis axis(const char *label, const char *unit)
{
    return (Axis){.label = label, .unit = unit};
}

NEVER_NULL Figure *figure_create(Arena *arena, const char *caption, Axis x, Axis y);
NEVER_NULL Series *figure_series(Figure *figure, const char *label, SeriesStyle style, Ink ink);
void figure_mark(Figure *figure, double x, double y, const char *text, Ink ink);
void series_add(Series *series, double x, double y);
void series_add_extent(Series *series, double x, double y, double extent);
void series_add_all(Series *series, const double *x, const double *y, size_t count);

/* The first four inks in turn. */
Ink ink_number(size_t number);

/* A round factor that makes `error` about a tenth of `size`. */
double magnification(double size, double error);

/* A copy for the record: in the axes' units, rounded, and with long series thinned so that their
 * extremes remain. */
NEVER_NULL Figure *figure_finish(Arena *arena, const Figure *figure);
