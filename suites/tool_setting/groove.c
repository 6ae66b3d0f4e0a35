#include "suites/tool_setting/groove.h"

#include "engine/base/units.h"
#include "engine/maths/robust.h"
#include "suites/tool_setting/floor.h"

#include <stdlib.h>

enum {
    FEWEST_POINTS = 30,
    FEWEST_ON_FLOOR = 7,
    FEWEST_ON_LAND = 5,
    FEWEST_ON_WALL = 8,
    DEPTH_IN_DEVIATIONS = 8,
    OUTLINE_POINTS = 41
};

#define SHALLOWEST (10 * NM)
/* The lands begin this share of the groove's width away from its edges, past the burrs. */
#define BURR_ROOM 0.25
/* The floor is what lies deeper than this share of the depth. */
#define FLOOR_FROM 0.25

static int compare_x(const void *a, const void *b)
{
    double x = ((const Vec3 *)a)->x;
    double y = ((const Vec3 *)b)->x;
    return (x > y) - (x < y);
}

/* Fits a line to the points outside left..right and subtracts it. Its parameters are the height at
 * the middle of the trace and the slope. */
static bool level(Arena *arena, Points trace, double left, double right, RobustFit *lands,
                  Points *levelled)
{
    double middle = trace.items[trace.count / 2].x;
    Numbers design = {0};
    Numbers heights = {0};
    size_t on_left = 0;
    for (size_t i = 0; i < trace.count; i++) {
        Vec3 point = trace.items[i];
        on_left += point.x <= left;
        if (point.x <= left || point.x >= right) {
            LIST_PUSH(arena, &design, 1);
            LIST_PUSH(arena, &design, point.x - middle);
            LIST_PUSH(arena, &heights, point.y);
        }
    }
    if (on_left < FEWEST_ON_LAND || heights.count - on_left < FEWEST_ON_LAND ||
        !fit_robust(arena, design.items, heights.items, heights.count, 2, LEAST_STRAY, lands)) {
        return false;
    }
    *levelled = (Points){NEW_ARRAY(arena, Vec3, trace.count), trace.count, trace.count};
    for (size_t i = 0; i < trace.count; i++) {
        Vec3 point = trace.items[i];
        levelled->items[i] = vec3(
            point.x,
            point.y - lands->fit.parameters[0] - lands->fit.parameters[1] * (point.x - middle), 0);
    }
    return true;
}

/* The median of five neighbours, which a speck of dust does not move. */
static double smoothed(Points levelled, size_t at)
{
    double window[5];
    size_t first = at < 2 ? 0 : at + 3 > levelled.count ? levelled.count - 5 : at - 2;
    for (size_t i = 0; i < 5; i++) {
        window[i] = levelled.items[first + i].y;
    }
    return median_in_place(window, 5);
}

typedef struct {
    double depth;
    size_t first, last; /* of the points below half that depth */
    size_t below;
} Dip;

static Dip dip_of(Points levelled)
{
    Dip dip = {0};
    for (size_t i = 0; i < levelled.count; i++) {
        dip.depth = fmax(dip.depth, -smoothed(levelled, i));
    }
    for (size_t i = 0; i < levelled.count; i++) {
        if (smoothed(levelled, i) < -dip.depth / 2) {
            dip.first = dip.below++ ? dip.first : i;
            dip.last = i;
        }
    }
    return dip;
}

/* Where the groove comes up to a twentieth of its depth, walking out from `from`. */
static double edge_of(Points levelled, size_t from, bool rightwards, double depth)
{
    while (from > 0 && from + 1 < levelled.count && smoothed(levelled, from) < -depth / 20) {
        from = rightwards ? from + 1 : from - 1;
    }
    return levelled.items[from].x;
}

static Points outline_of(Arena *arena, const Floor *floor, double from, double to)
{
    Points outline = {0};
    for (int i = 0; i < OUTLINE_POINTS; i++) {
        double x = from + (to - from) * i / (OUTLINE_POINTS - 1);
        if (!isnan(floor_height(floor, x))) {
            LIST_PUSH(arena, &outline, vec3(x, floor_height(floor, x), 0));
        }
    }
    return outline;
}

/* The middle of the groove's deepest fifth. */
static Vec3 bottom_of(Points levelled, double depth)
{
    Tally deep = {0};
    for (size_t i = 0; i < levelled.count; i++) {
        if (smoothed(levelled, i) <= -0.8 * depth) {
            tally_add(&deep, levelled.items[i].x);
        }
    }
    return vec3(deep.mean, -depth, 0);
}

/* Flanks alone can put the lowest point where nothing was cut. */
static bool reaches_its_tip(Arena *arena, const Floor *floor, Points points, double noise)
{
    double step = (points.items[points.count - 1].x - points.items[0].x) / (double)points.count;
    double reach = step * fmax(2.5, (double)points.count / 40);
    Numbers offs = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (fabs(points.items[i].x - floor->centre.value) <= reach) {
            LIST_PUSH(arena, &offs, points.items[i].y - floor_height(floor, points.items[i].x));
        }
    }
    return offs.count && fabs(median_in_place(offs.items, offs.count)) <=
                             -floor->lowest.value / 100 + 5 * noise / sqrt((double)offs.count);
}

/* A shape that has not climbed halfway at the edges took the walls for strays, and has no centre.
 */
static bool climbs_walls(const Floor *floor, double left, double right)
{
    double halfway = floor->lowest.value / 2;
    return !(floor_height(floor, left) < halfway) && !(floor_height(floor, right) < halfway);
}

/* Where the floor is mostly flat, a speck on a wall of few points would move the centre unseen. */
static bool has_sparse_wall(const Floor *floor, Points points)
{
    size_t on_wall[2] = {0, 0};
    for (size_t i = 0; i < points.count; i++) {
        double off = points.items[i].x - floor->centre.value;
        on_wall[off > 0] += fabs(off) > floor->parameters[FLOOR_TIP];
    }
    return floor->shape == FLOOR_FLAT_TIP && 3 * (on_wall[0] + on_wall[1]) < 2 * points.count &&
           (on_wall[0] < FEWEST_ON_WALL || on_wall[1] < FEWEST_ON_WALL);
}

static bool fit_floor(Arena *arena, const RobustFit *lands, double left, double right, double depth,
                      Groove *groove, Error *error)
{
    Points levelled = groove->levelled;
    Points points = {0};
    for (size_t i = 0; i < levelled.count; i++) {
        if (levelled.items[i].x > left && levelled.items[i].x < right &&
            smoothed(levelled, i) < -FLOOR_FROM * depth) {
            LIST_PUSH(arena, &points, levelled.items[i]);
        }
    }
    if (points.count < FEWEST_ON_FLOOR) {
        return FAIL(error, NOWHERE, "has only %zu points in the groove; scan it with at least 20",
                    points.count);
    }
    double noise = lands->fit.rms;
    Floor floor = floor_fit(arena, points, bottom_of(levelled, dip_of(levelled).depth), noise);
    if (!(floor.rms < 3 * noise + depth / 30) ||
        fabs(floor.lowest.value + depth) > depth / 4 + 3 * noise ||
        !climbs_walls(&floor, left, right) || has_sparse_wall(&floor, points) ||
        (floor.shape != FLOOR_ARC &&
         !reaches_its_tip(arena, &floor, points, fmax(noise, floor.rms)))) {
        return FAIL(error, NOWHERE,
                    "has a floor that is neither round nor a V, or walls too steep to locate; "
                    "clean the groove and scan it "
                    "again, or give its depth or position as a number");
    }
    double of_lands = fit_uncertainty_of(
        &lands->fit, (double[]){1, floor.centre.value - levelled.items[levelled.count / 2].x});
    bool is_round = floor.shape == FLOOR_ARC || floor.shape == FLOOR_ROUND_TIP;
    double of_tilt =
        (is_round ? floor.parameters[FLOOR_TIP] : 0) * fit_estimate(&lands->fit, 1).uncertainty;
    groove->depth = (Estimate){-floor.lowest.value, hypot(floor.lowest.uncertainty, of_lands)};
    groove->centre = (Estimate){floor.centre.value, hypot(floor.centre.uncertainty, of_tilt)};
    groove->rejected = lands->rejected + points.count - floor.used;
    groove->floor = outline_of(arena, &floor, points.items[0].x, points.items[points.count - 1].x);
    return true;
}

bool groove_find(Arena *arena, Points trace, Groove *groove, Error *error)
{
    static const char no_lands[] = "does not reach flat land on both sides of a groove; scan "
                                   "across the whole groove, and half its width more on each side";
    if (trace.count < FEWEST_POINTS) {
        return FAIL(error, NOWHERE, "has only %zu points; scan across the groove with at least %d",
                    trace.count, FEWEST_POINTS);
    }
    qsort(trace.items, trace.count, sizeof *trace.items, compare_x);
    size_t ends = trace.count / 10 + FEWEST_ON_LAND;
    RobustFit lands;
    if (!level(arena, trace, trace.items[ends - 1].x, trace.items[trace.count - ends].x, &lands,
               &groove->levelled)) {
        return FAIL(error, NOWHERE, "%s", no_lands);
    }
    Dip dip = dip_of(groove->levelled);
    if (dip.depth < fmax(DEPTH_IN_DEVIATIONS * lands.fit.rms, SHALLOWEST)) {
        return FAIL(error, NOWHERE,
                    "shows no groove between two flat lands; scan across the whole groove, with z "
                    "positive out of the material");
    }
    if (4 * dip.below < 3 * (dip.last - dip.first + 1)) {
        return FAIL(error, NOWHERE,
                    "shows more than one groove; give each groove a trace of its own");
    }
    double left = edge_of(groove->levelled, dip.first, false, dip.depth);
    double right = edge_of(groove->levelled, dip.last, true, dip.depth);
    double room = BURR_ROOM * (right - left);
    if (!level(arena, trace, left - room, right + room, &lands, &groove->levelled) &&
        !level(arena, trace, left - room / 2, right + room / 2, &lands, &groove->levelled)) {
        return FAIL(error, NOWHERE, "%s", no_lands);
    }
    return fit_floor(arena, &lands, left, right, dip.depth, groove, error);
}
