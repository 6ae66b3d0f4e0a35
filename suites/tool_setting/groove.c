#include "suites/tool_setting/groove.h"

#include "engine/base/units.h"
#include "suites/tool_setting/tip.h"

enum {
    FEWEST_POINTS = 30,
    FEWEST_ON_FLOOR = 7,
    FEWEST_ON_WALL = 8,
    DEPTH_IN_DEVIATIONS = 8,
    OUTLINE_POINTS = 41,
    MOST_REFITS = 6
};

#define SHALLOWEST (10 * NM)
/* The lands begin this share of the groove's width away from its edges, past the burrs. */
#define BURR_ROOM 0.25
/* The floor is what lies deeper than this share of the depth. */
#define FLOOR_FROM 0.25
/* A stylus that is on the groove's edges for more than this share of the depth says nothing of its
 * walls. */
#define DEEPEST_SHOULDER 0.75

/* A speck of dust does not move it. */
static double smoothed(Points levelled, size_t at)
{
    return median_of_five((const char *)levelled.items + offsetof(Vec3, y), sizeof(Vec3),
                          levelled.count, at);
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
static bool reaches_its_tip(Arena *arena, const Floor *floor, Points points, double noise,
                            double redundancy)
{
    double step = (points.items[points.count - 1].x - points.items[0].x) / (double)points.count;
    double reach = step * fmax(2.5, (double)points.count / 40);
    Numbers offs = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (fabs(points.items[i].x - floor->parameters[FLOOR_CENTRE]) <= reach) {
            LIST_PUSH(arena, &offs, points.items[i].y - floor_height(floor, points.items[i].x));
        }
    }
    return offs.count && fabs(median_in_place(offs.items, offs.count)) <=
                             -floor->parameters[FLOOR_LOWEST] / 100 +
                                 5 * noise / sqrt(fmax((double)offs.count / redundancy, 1));
}

/* A shape that has not climbed halfway at the edges took the walls for strays, and has no centre.
 */
static bool climbs_walls(const Floor *floor, double left, double right)
{
    double halfway = floor->parameters[FLOOR_LOWEST] / 2;
    return !(floor_height(floor, left) < halfway) && !(floor_height(floor, right) < halfway);
}

/* Where the floor is mostly flat, a speck on a wall of few points would move the centre unseen. */
static bool has_sparse_wall(const Floor *floor, Points points)
{
    size_t on_wall[2] = {0, 0};
    for (size_t i = 0; i < points.count; i++) {
        double off = points.items[i].x - floor->parameters[FLOOR_CENTRE];
        on_wall[off > 0] += fabs(off) > floor->parameters[FLOOR_TIP];
    }
    return floor->shape == FLOOR_FLAT_TIP && 3 * (on_wall[0] + on_wall[1]) < 2 * points.count &&
           (on_wall[0] < FEWEST_ON_WALL || on_wall[1] < FEWEST_ON_WALL);
}

typedef struct {
    Lands lands;
    double left, right; /* the groove's edges */
    double depth;       /* roughly */
    Tracing tracing;
} Survey;

static Points points_below(Arena *arena, const Survey *survey, double depth)
{
    Points levelled = survey->lands.levelled;
    Points points = {0};
    for (size_t i = 0; i < levelled.count; i++) {
        if (levelled.items[i].x > survey->left && levelled.items[i].x < survey->right &&
            smoothed(levelled, i) < -depth) {
            LIST_PUSH(arena, &points, levelled.items[i]);
        }
    }
    return points;
}

static bool is_plausible(Arena *arena, const Survey *survey, const Floor *floor, Points points)
{
    double noise = survey->tracing.noise;
    return floor->rms < 3 * noise + survey->depth / 30 &&
           fabs(floor->parameters[FLOOR_LOWEST] + survey->depth) <= survey->depth / 4 + 3 * noise &&
           climbs_walls(floor, survey->left, survey->right) && !has_sparse_wall(floor, points) &&
           (floor->shape == FLOOR_ARC ||
            reaches_its_tip(arena, floor, points, fmax(noise, floor->rms),
                            survey->tracing.redundancy));
}

/* Where the stylus rolls over the groove's edges it traces its own shape, so the floor is fitted
 * again below that. */
static bool fit_floor(Arena *arena, const Survey *survey, Floor *floor, Points *points,
                      Error *error)
{
    Points levelled = survey->lands.levelled;
    Vec3 bottom = bottom_of(levelled, dip_of(levelled).depth);
    double from = FLOOR_FROM * survey->depth;
    for (int round = 0; round <= MOST_REFITS && from <= DEEPEST_SHOULDER * survey->depth; round++) {
        *points = points_below(arena, survey, from);
        if (points->count < FEWEST_ON_FLOOR) {
            return FAIL(error, NOWHERE,
                        "has only %zu points in the groove; scan it with at least 20",
                        points->count);
        }
        *floor = floor_fit(arena, *points, bottom, survey->tracing);
        double shoulder = isfinite(floor->rms) ? shoulder_depth(floor, survey->tracing.stylus) : 0;
        if (shoulder <= from) {
            return is_plausible(arena, survey, floor, *points) ||
                   FAIL(error, NOWHERE,
                        "has a floor that is neither round nor a V, or walls too steep to locate; "
                        "clean the groove and scan it "
                        "again, or give its depth or position as a number");
        }
        from = 1.1 * shoulder;
    }
    return FAIL(error, NOWHERE,
                "comes from a stylus that hardly enters the groove; check `stylus_radius`, use a "
                "finer stylus, or cut deeper");
}

static const char NO_LANDS[] = "does not reach flat land on both sides of a groove; scan "
                               "across the whole groove, and half its width more on each side";

/* Levels the trace on its two ends, to see where the groove is. */
static bool find_edges(Arena *arena, Points trace, Survey *survey, Error *error)
{
    size_t ends = trace.count / 10 + FEWEST_ON_LAND;
    Lands lands;
    if (!lands_level(arena, trace, trace.items[ends - 1].x, trace.items[trace.count - ends].x,
                     &lands)) {
        return FAIL(error, NOWHERE, "%s", NO_LANDS);
    }
    Dip dip = dip_of(lands.levelled);
    if (dip.depth < fmax(DEPTH_IN_DEVIATIONS * lands.line.rms, SHALLOWEST)) {
        return FAIL(error, NOWHERE,
                    "shows no groove between two flat lands; scan across the whole groove, with z "
                    "positive out of the material");
    }
    survey->depth = dip.depth;
    survey->left = edge_of(lands.levelled, dip.first, false, dip.depth);
    survey->right = edge_of(lands.levelled, dip.last, true, dip.depth);
    return 4 * dip.below >= 3 * (dip.last - dip.first + 1) ||
           FAIL(error, NOWHERE, "shows more than one groove; give each groove a trace of its own");
}

static bool find_lands(Arena *arena, Points trace, Survey *survey, Error *error)
{
    double room = BURR_ROOM * (survey->right - survey->left);
    Lands *lands = &survey->lands;
    if (!lands_level(arena, trace, survey->left - room, survey->right + room, lands)) {
        room /= 2;
        if (!lands_level(arena, trace, survey->left - room, survey->right + room, lands)) {
            return FAIL(error, NOWHERE, "%s", NO_LANDS);
        }
    }
    survey->tracing.noise = lands->line.rms;
    survey->tracing.redundancy = series_redundancy(
        &(Residuals){lands_residuals(arena, lands), trace.count, .fitted = lands->line.size});
    double apart = lands_apart(arena, lands, survey->left - room, survey->right + room,
                               (survey->left + survey->right) / 2);
    return apart <= survey->depth / 2 ||
           FAIL(error, NOWHERE,
                "shows a step and no groove, as its two lands lie %.3g µm apart in height; scan "
                "across a groove that has the same flat land on both sides",
                apart / UM);
}

bool groove_find(Arena *arena, Points trace, double stylus, Groove *groove, Error *error)
{
    if (trace.count < FEWEST_POINTS) {
        return FAIL(error, NOWHERE, "has only %zu points; scan across the groove with at least %d",
                    trace.count, FEWEST_POINTS);
    }
    points_sort(trace, 0);
    Survey survey = {.tracing.stylus = stylus};
    Floor floor;
    Points points;
    if (!find_edges(arena, trace, &survey, error) || !find_lands(arena, trace, &survey, error) ||
        !fit_floor(arena, &survey, &floor, &points, error)) {
        return false;
    }
    Tip tip = tip_of(arena, &survey.lands, &floor, stylus);
    *groove =
        (Groove){tip.depth,
                 tip.centre,
                 survey.lands.levelled,
                 outline_of(arena, &floor, points.items[0].x, points.items[points.count - 1].x),
                 survey.lands.rejected + points.count - floor.used.count,
                 floor.may_be_sharp};
    return true;
}
