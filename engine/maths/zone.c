/* The simplex method on the dual problem, which is Stiefel's exchange algorithm. A few points, each
 * on the upper or the lower bound, fix a zone. The point farthest outside it takes the place of one
 * of them, so that the zone widens, until none is outside. Each round is one pass over the points.
 */
#include "engine/maths/zone.h"

#include <lapacke.h>
#include <string.h>

enum { MOST_CONTACTS = 4, MOST_ROUNDS = 200 };

/* A grid has many points in line, on which the method could go round in circles. So the contacts'
 * weights start slightly off zero, by amounts in no simple ratio. */
static const double NUDGES[MOST_CONTACTS] = {0.5, 0.5, 1.1892e-10, 1.7321e-10};

#define LEAST_PIVOT 1e-9
#define CLOSE_ENOUGH 1e-11 /* of the width */

/* A point on a bound. The unknowns are the half-width, the height and the slopes. */
typedef struct {
    double terms[MOST_CONTACTS];
    double height;
    double weight;
} Contact;

typedef struct {
    size_t size;
    Vec3 origin;
    double reach;
    Contact contacts[MOST_CONTACTS];
} Reference;

static Contact contact_of(const Reference *reference, Vec3 point, double side)
{
    Vec3 p = vec_sub(point, reference->origin);
    return (Contact){
        {1, side, side * p.x / reference->reach, side * p.y / reference->reach}, side * p.z, 0};
}

/* Solves the contacts' equations in place, or with `transposed` finds the mixture of them that
 * makes `values`. */
static bool solve(const Reference *reference, bool transposed, double *values)
{
    size_t n = reference->size;
    double matrix[MOST_CONTACTS * MOST_CONTACTS];
    int pivots[MOST_CONTACTS];
    for (size_t i = 0; i < n * n; i++) {
        matrix[i] = transposed ? reference->contacts[i / n].terms[i % n]
                               : reference->contacts[i % n].terms[i / n];
    }
    return LAPACKE_dgesv_work(LAPACK_COL_MAJOR, (int)n, 1, matrix, (int)n, pivots, values,
                              (int)n) == 0;
}

static Vec3 farthest(Points points, Vec3 from, Flat way)
{
    Vec3 best = from;
    double most = 0;
    for (const Vec3 *p = points.items; p < points.items + points.count; p++) {
        double distance = fabs(way.x * (p->x - from.x) + way.y * (p->y - from.y));
        best = distance > most ? *p : best;
        most = distance > most ? distance : most;
    }
    return best;
}

/* One point on both bounds, and others far from it: a zone of no width. */
static Reference first_reference(Points points, size_t size)
{
    Vec3 origin = points.items[0];
    Vec3 corners[MOST_CONTACTS] = {origin, origin, farthest(points, origin, (Flat){1, 0})};
    Vec3 way = vec_sub(corners[2], origin);
    corners[3] = size > 3 ? farthest(points, origin, (Flat){-way.y, way.x}) : origin;
    Reference reference = {size, origin, .reach = fabs(way.x)};
    for (size_t i = 0; i < size; i++) {
        reference.contacts[i] = contact_of(&reference, corners[i], i ? 1 : -1);
        reference.contacts[i].weight = NUDGES[i];
    }
    return reference;
}

/* Takes the contact in for the one whose weight is the first to run out. */
static bool exchange(Reference *reference, Contact entering)
{
    double shares[MOST_CONTACTS];
    memcpy(shares, entering.terms, sizeof shares);
    if (!solve(reference, true, shares)) {
        return false;
    }
    size_t leaving = 0;
    entering.weight = INFINITY;
    for (size_t i = 0; i < reference->size; i++) {
        if (shares[i] > LEAST_PIVOT &&
            reference->contacts[i].weight < entering.weight * shares[i]) {
            entering.weight = reference->contacts[i].weight / shares[i];
            leaving = i;
        }
    }
    for (size_t i = 0; i < reference->size; i++) {
        reference->contacts[i].weight =
            fmax(0, reference->contacts[i].weight - entering.weight * shares[i]);
    }
    reference->contacts[leaving] = entering;
    return isfinite(entering.weight);
}

static MinimumZone zone_between(Points points, Flat slope, Vec3 ends[2])
{
    double low = INFINITY;
    double high = -INFINITY;
    for (const Vec3 *p = points.items; p < points.items + points.count; p++) {
        double height = p->z - slope.x * p->x - slope.y * p->y;
        if (height < low) {
            low = height, ends[0] = *p;
        }
        if (height > high) {
            high = height, ends[1] = *p;
        }
    }
    return (MinimumZone){slope, (low + high) / 2, high - low};
}

MinimumZone zone_at_slope(Points points, Flat slope)
{
    Vec3 ends[2];
    return zone_between(points, slope, ends);
}

/* Whatever rounding does, the result is a zone that holds every point. */
static MinimumZone narrowest(Points points, size_t size)
{
    Reference reference = first_reference(points, size);
    MinimumZone best = {.width = NAN};
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        double unknowns[MOST_CONTACTS] = {0};
        for (size_t i = 0; i < size; i++) {
            unknowns[i] = reference.contacts[i].height;
        }
        if (!solve(&reference, false, unknowns)) {
            break;
        }
        Vec3 ends[2] = {reference.origin, reference.origin};
        Flat slope = {unknowns[2] / reference.reach, unknowns[3] / reference.reach};
        MinimumZone zone = zone_between(points, slope, ends);
        best = zone.width >= best.width ? best : zone;
        double rounding = 1e-15 * (fabs(zone.middle) + fabs(ends[0].z) + fabs(ends[1].z));
        bool is_above = zone_height(&zone, reference.origin) + unknowns[1] < 0;
        if (zone.width - 2 * unknowns[0] <= CLOSE_ENOUGH * zone.width + rounding ||
            !exchange(&reference, contact_of(&reference, ends[is_above], is_above ? 1 : -1))) {
            break;
        }
    }
    return best;
}

MinimumZone zone_of_line(Points points)
{
    return narrowest(points, 3);
}

MinimumZone zone_of_plane(Points points)
{
    return narrowest(points, 4);
}

Numbers zone_heights(Arena *arena, const MinimumZone *zone, Points points)
{
    Numbers heights = {NEW_ARRAY(arena, double, points.count), points.count, points.count};
    for (size_t i = 0; i < points.count; i++) {
        heights.items[i] = zone_height(zone, points.items[i]);
    }
    return heights;
}
