#include "suites/circular/ring.h"

#include "engine/base/units.h"
#include "engine/maths/statistics.h"

enum {
    STEPS_PER_RADIUS = 40,
    MOST_TRIALS = 400,
    MOST_SCORED = 4000,
    ROUNDS = 4,
    FEWEST_ON_RING = 6
};

/* The three points of a trial are this share of the radius apart. */
#define CHORD 0.5
/* A path stays within so many times the spread of most of it, and this much more. */
#define SPREADS 2.5
#define LEAST_REACH (10 * UM)

static double distance(Flat a, Flat b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Evenly along the way, so that a dwell or a slow move counts for no more than its length. */
static Flats thinned(Arena *arena, Trace trace, double step)
{
    Flats points = {0};
    for (size_t i = 0; i < trace.count; i++) {
        Flat point = {trace.u[i], trace.v[i]};
        if (!i || distance(point, points.items[points.count - 1]) >= step) {
            LIST_PUSH(arena, &points, point);
        }
    }
    return points;
}

double ring_widest_reach(double radius)
{
    return fmax(0.02 * radius, fmin(0.3, 0.1 * radius));
}

static size_t next_beyond(Flats points, size_t from, double chord)
{
    size_t at = from;
    while (at + 1 < points.count && distance(points.items[at], points.items[from]) < chord) {
        at++;
    }
    return at;
}

/* The radius is NaN or huge for points in line. */
static Ring through(Flat a, Flat b, Flat c)
{
    b = (Flat){b.x - a.x, b.y - a.y};
    c = (Flat){c.x - a.x, c.y - a.y};
    double twice = 2 * (b.x * c.y - b.y * c.x);
    double bb = b.x * b.x + b.y * b.y;
    double cc = c.x * c.x + c.y * c.y;
    Flat centre = {a.x + (c.y * bb - b.y * cc) / twice, a.y + (b.x * cc - c.x * bb) / twice};
    return (Ring){centre, distance(centre, a), ring_widest_reach(distance(centre, a))};
}

static size_t score_of(const Ring *ring, Flats points)
{
    size_t score = 0;
    for (size_t i = 0; i < points.count; i += 1 + points.count / MOST_SCORED) {
        score += fabs(ring_departure(ring, points.items[i])) < ring->reach / 2;
    }
    return score;
}

/* The best of many circles through three points: first of about that radius, and then of any other.
 */
static void try_circles(Flats points, double radius, Ring best[2])
{
    size_t scores[2] = {FEWEST_ON_RING - 1, FEWEST_ON_RING - 1};
    for (size_t i = 0; i < points.count; i += 1 + points.count / MOST_TRIALS) {
        size_t second = next_beyond(points, i, CHORD * radius);
        Ring ring = through(points.items[i], points.items[second],
                            points.items[next_beyond(points, second, CHORD * radius)]);
        size_t kind = !(fabs(ring.radius - radius) < ring_widest_reach(radius));
        size_t score = ring.radius < 30 * radius ? score_of(&ring, points) : 0;
        best[kind] = score > scores[kind] ? ring : best[kind];
        scores[kind] = score > scores[kind] ? score : scores[kind];
    }
}

/* One step of Gauss-Newton is a plane through the departures, over the directions. */
void ring_refine(Ring *ring, const Flat *points, size_t count)
{
    for (int step = 0; step < 2; step++) {
        PlaneSums sums = {0};
        for (size_t i = 0; i < count; i++) {
            double length = distance(points[i], ring->centre);
            plane_sums_add(&sums,
                           vec3((points[i].x - ring->centre.x) / length,
                                (points[i].y - ring->centre.y) / length, length - ring->radius));
        }
        HeightPlane plane = plane_of_sums(&sums);
        ring->centre.x += plane.slope.x;
        ring->centre.y += plane.slope.y;
        ring->radius += plane_height_at(&plane, 0, 0);
    }
}

/* Closes in on the points that the ring holds. */
static void tighten(Arena *arena, Ring *ring, Flats points)
{
    Flats held = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (fabs(ring_departure(ring, points.items[i])) < ring->reach) {
            LIST_PUSH(arena, &held, points.items[i]);
        }
    }
    if (held.count < FEWEST_ON_RING) {
        return;
    }
    ring_refine(ring, held.items, held.count);
    double *departures = NEW_ARRAY(arena, double, held.count);
    for (size_t i = 0; i < held.count; i++) {
        departures[i] = ring_departure(ring, held.items[i]);
    }
    sort_numbers(departures, held.count);
    double spread = departures[held.count - 1 - held.count / 8] - departures[held.count / 8];
    ring->reach = fmin(ring->reach, SPREADS * spread + LEAST_REACH);
}

static Flat other_centre(Arena *arena, const Ring *ring, Flats points, double radius)
{
    Flats rest = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (fabs(ring_departure(ring, points.items[i])) > ring->reach) {
            LIST_PUSH(arena, &rest, points.items[i]);
        }
    }
    Ring best[2] = {0};
    try_circles(rest, radius, best);
    bool is_long = (double)score_of(&best[0], rest) > 2 * STEPS_PER_RADIUS;
    return is_long && distance(best[0].centre, ring->centre) > ring->reach ? best[0].centre
                                                                           : (Flat){NAN, NAN};
}

bool ring_find(Arena *arena, Trace trace, double radius, Ring *ring, Error *error)
{
    Flats points = thinned(arena, trace, radius / STEPS_PER_RADIUS);
    Ring best[2] = {0};
    try_circles(points, radius, best);
    bool is_other = score_of(&best[1], points) > 3 * score_of(&best[0], points);
    *ring = best[is_other];
    if (ring->radius == 0) {
        return FAIL(error, NOWHERE,
                    "the trace holds no circle with a radius of %g mm; check `radius`, `plane` and "
                    "the columns' units",
                    radius);
    }
    for (int round = 0; round < ROUNDS; round++) {
        tighten(arena, ring, points);
    }
    Flat other = other_centre(arena, ring, points, radius);
    if (!isnan(other.x)) {
        return FAIL(error, NOWHERE,
                    "the trace has such circles about both %.1f, %.1f and %.1f, %.1f mm; give each "
                    "a file of its own",
                    ring->centre.x, ring->centre.y, other.x, other.y);
    }
    return fabs(ring->radius - radius) < ring_widest_reach(radius) ||
           FAIL(error, NOWHERE,
                "the trace's circle has a radius of about %.4g mm, not %g mm; check `radius`, the "
                "columns' units, and that the feed is not too high for the servos",
                ring->radius, radius);
}
