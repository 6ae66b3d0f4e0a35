#include "engine/maths/noise.h"

#include "engine/maths/span.h"

enum {
    PIECE = 12,
    TILE = 16,
    MOST_IN_PATCH = 64,
    MOST_TERMS = 6,
    FEWEST_DEGREES = 3,
    FINEST_DIGIT = -9
};

/* The powers of x and y in each term. */
static const int CUBIC[][2] = {{0, 0}, {1, 0}, {2, 0}, {3, 0}};
static const int QUADRATIC[][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {2, 0}, {0, 2}};

static double power_of(double base, int exponent)
{
    return exponent ? base * power_of(base, exponent - 1) : 1;
}

/* A few points get fewer terms, so that some scatter is left. */
static void add_patch(Scatter *scatter, const Vec3 *points, size_t count, const int (*terms)[2],
                      size_t size)
{
    double basis[MOST_IN_PATCH * MOST_TERMS];
    double column[MOST_IN_PATCH];
    Span span = {count, 0, basis};
    if (count < (size_t)2 * FEWEST_DEGREES) {
        return;
    }
    for (size_t k = 0; k < size && span.rank + FEWEST_DEGREES < count; k++) {
        for (size_t i = 0; i < count; i++) {
            column[i] = power_of(points[i].x - points[0].x, terms[k][0]) *
                        power_of(points[i].y - points[0].y, terms[k][1]);
        }
        span_add(&span, column, 1);
    }
    for (size_t i = 0; i < count; i++) {
        column[i] = points[i].z - points[0].z;
    }
    scatter->squares += span_remove(&span, column);
    scatter->freedom += (double)(count - span.rank);
}

/* In `pieces` of about equal length. */
static void add_pieces(Scatter *scatter, Points points, size_t pieces, const int (*terms)[2],
                       size_t size)
{
    for (size_t i = 0; i < pieces; i++) {
        size_t from = i * points.count / pieces;
        add_patch(scatter, points.items + from, (i + 1) * points.count / pieces - from, terms,
                  size);
    }
}

void scatter_add_along(Scatter *scatter, Points points)
{
    add_pieces(scatter, points, (points.count + PIECE - 1) / PIECE, CUBIC, COUNT_OF(CUBIC));
}

typedef struct {
    Vec3 low, per_mm;
    size_t columns, rows;
} Tiles;

static Tiles tiles_over(Points points)
{
    Tally x = {0};
    Tally y = {0};
    for (size_t i = 0; i < points.count; i++) {
        tally_add(&x, points.items[i].x);
        tally_add(&y, points.items[i].y);
    }
    double wanted = ceil((double)points.count / TILE);
    double columns = fmin(fmax(round(sqrt(wanted * tally_range(&x) / tally_range(&y))), 1), wanted);
    double rows = fmax(round(wanted / columns), 1);
    return (Tiles){vec3(x.low, y.low, 0),
                   vec3(columns / (tally_range(&x) + 1e-6), rows / (tally_range(&y) + 1e-6), 0),
                   (size_t)columns, (size_t)rows};
}

static size_t tile_of(const Tiles *tiles, Vec3 point)
{
    size_t column = (size_t)((point.x - tiles->low.x) * tiles->per_mm.x);
    size_t row = (size_t)((point.y - tiles->low.y) * tiles->per_mm.y);
    return (row * tiles->columns + column) % (tiles->rows * tiles->columns);
}

void scatter_add_over(Scatter *scatter, Points points)
{
    Arena *scratch = arena_create();
    Tiles tiles = tiles_over(points);
    size_t count = tiles.columns * tiles.rows;
    size_t *ends = NEW_ARRAY(scratch, size_t, count + 1);
    Vec3 *sorted = NEW_ARRAY(scratch, Vec3, points.count);
    for (size_t i = 0; i < points.count; i++) {
        ends[tile_of(&tiles, points.items[i]) + 1]++;
    }
    for (size_t i = 0; i < count; i++) {
        ends[i + 1] += ends[i];
    }
    for (size_t i = 0; i < points.count; i++) {
        sorted[ends[tile_of(&tiles, points.items[i])]++] = points.items[i];
    }
    for (size_t i = 0, from = 0; i < count; from = ends[i++]) {
        Points tile = {sorted + from, ends[i] - from, 0};
        add_pieces(scatter, tile, (tile.count + MOST_IN_PATCH - 1) / MOST_IN_PATCH, QUADRATIC,
                   COUNT_OF(QUADRATIC));
    }
    arena_destroy(scratch);
}

Noise scatter_noise(Scatter scatter)
{
    return (Noise){scatter.freedom >= FEWEST_DEGREES ? sqrt(scatter.squares / scatter.freedom)
                                                     : NAN,
                   scatter.freedom};
}

static bool divides_all(double step, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (fabs(values[i] - step * round(values[i] / step)) > 1e-6 * step) {
            return false;
        }
    }
    return true;
}

/* The largest of 1, 2 or 5 times a power of ten, in the unit, of which all are multiples. 0 if all
 * are 0. */
static double division_of(const double *values, size_t count, double unit)
{
    static const double steps[] = {5, 2, 1};
    Tally all = {0};
    for (size_t i = 0; i < count && !(tally_largest(&all) > 0); i++) {
        tally_add(&all, isnan(values[i]) ? 0 : values[i] / unit);
    }
    if (!(tally_largest(&all) > 0)) {
        return 0;
    }
    for (int power = (int)ceil(log10(tally_largest(&all))); power >= FINEST_DIGIT; power--) {
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            if (divides_all(steps[i] * pow(10, power) * unit, values, count)) {
                return steps[i] * pow(10, power) * unit;
            }
        }
    }
    return 0;
}

Noise noise_with_rounding(Noise noise, const double *values, size_t count, double unit)
{
    const double many = 100;
    double rounding = division_of(values, count, unit) / sqrt(12);
    if (rounding > noise.error) {
        return (Noise){rounding, many};
    }
    return (Noise){noise.error > 0 ? noise.error : NAN, noise.freedom};
}
