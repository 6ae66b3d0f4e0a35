#include "suites/tool_setting/groove.h"

#include "engine/base/units.h"
#include "engine/maths/robust.h"

#include <stdlib.h>

enum {
    FEWEST_POINTS = 30,
    FEWEST_ON_FLOOR = 7,
    FEWEST_ON_LAND = 5,
    DEPTH_IN_DEVIATIONS = 8,
    OUTLINE_POINTS = 41
};

#define LEAST_LIMIT (2 * NM)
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
        !fit_robust(arena, design.items, heights.items, heights.count, 2, LEAST_LIMIT, lands)) {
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

typedef struct {
    Estimate centre, lowest;
    double rms;
    size_t used;
    double radius; /* NaN for a V */
    double slopes[2];
} Floor;

static Floor round_floor(Arena *arena, Points points)
{
    Points kept = points_on_round(arena, points, 2, LEAST_LIMIT);
    Fit fit;
    if (!fit_circle(arena, kept, &fit) || fit.parameters[1] < points.items[0].y) {
        return (Floor){.rms = INFINITY};
    }
    Estimate lowest = {fit.parameters[1] - fit.parameters[2],
                       fit_uncertainty_of(&fit, (double[]){0, 1, -1})};
    return (Floor){.centre = fit_estimate(&fit, 0),
                   .lowest = lowest,
                   .rms = fit.rms,
                   .used = kept.count,
                   .radius = fit.parameters[2]};
}

/* Two straight flanks, as a pointed tool cuts them. */
static Floor pointed_floor(Arena *arena, Points points)
{
    double middle = (points.items[0].x + points.items[points.count - 1].x) / 2;
    double *design = NEW_ARRAY(arena, double, 4 * points.count);
    double *heights = NEW_ARRAY(arena, double, points.count);
    for (size_t i = 0; i < points.count; i++) {
        size_t flank = points.items[i].x > middle ? 2 : 0;
        design[4 * i + flank] = 1;
        design[4 * i + flank + 1] = points.items[i].x - middle;
        heights[i] = points.items[i].y;
    }
    RobustFit robust;
    bool fitted = fit_robust(arena, design, heights, points.count, 4, LEAST_LIMIT, &robust);
    const double *p = robust.fit.parameters;
    if (!fitted || !(p[1] < 0 && p[3] > 0)) {
        return (Floor){.rms = INFINITY};
    }
    double opening = p[3] - p[1];
    double x = (p[0] - p[2]) / opening;
    double left = p[3] / opening;
    return (Floor){
        {middle + x, fit_uncertainty_of(&robust.fit, (double[]){1, x, -1, -x}) / opening},
        {p[0] + p[1] * x,
         fit_uncertainty_of(&robust.fit, (double[]){left, left * x, 1 - left, (1 - left) * x})},
        robust.fit.rms,
        robust.fit.count,
        NAN,
        {p[1], p[3]}};
}

static Points outline_of(Arena *arena, const Floor *floor, double from, double to)
{
    Points outline = {0};
    for (int i = 0; i < OUTLINE_POINTS; i++) {
        double x = (2.0 * i / (OUTLINE_POINTS - 1) - 1) * (to - from) / 2;
        double rise = isnan(floor->radius)
                          ? floor->slopes[x > 0] * x
                          : floor->radius - sqrt(floor->radius * floor->radius - x * x);
        LIST_PUSH(arena, &outline, vec3(floor->centre.value + x, floor->lowest.value + rise, 0));
    }
    return outline;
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
    Floor floor = round_floor(arena, points);
    Floor pointed =
        floor.rms > 2 * lands->fit.rms + LEAST_LIMIT ? pointed_floor(arena, points) : floor;
    floor = pointed.rms < floor.rms / 2 ? pointed : floor;
    if (!(floor.rms < 3 * lands->fit.rms + depth / 30) ||
        fabs(floor.lowest.value + depth) > depth / 4 + 3 * lands->fit.rms) {
        return FAIL(error, NOWHERE,
                    "has a floor that is neither round nor a V; clean the groove and scan it "
                    "again, or give its depth or position as a number");
    }
    double of_lands = fit_uncertainty_of(
        &lands->fit, (double[]){1, floor.centre.value - levelled.items[levelled.count / 2].x});
    double of_tilt =
        isnan(floor.radius) ? 0 : floor.radius * fit_estimate(&lands->fit, 1).uncertainty;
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
