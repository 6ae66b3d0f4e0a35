#include "suites/cubic/surface.h"

#include "engine/base/task.h"
#include "engine/base/units.h"
#include "engine/maths/correlated.h"
#include "engine/maths/patches.h"
#include "engine/maths/random.h"
#include "engine/maths/robust.h"

#include <math.h>
#include <string.h>

enum { MOST_SAMPLED = 600, FEWEST_POINTS = 4, SMALLEST_FLAW = 5 };

/* Nothing lower than this is taken for dust, however smooth the rest is. */
#define LOWEST_SPIKE (0.5 * UM)
#define MOST_OUTSIDE 0.02
#define USUAL_SPIKES 0.03
#define MOST_SPIKES 0.08
#define ROUGHER 3
#define LEAST_COVER 0.3

typedef struct {
    Flat centre;
    Indices sample;
    size_t seen;
    double plane[3]; /* height at the centre and slopes, from the sample */
    double limit;    /* a point further from that plane is a spike */
} Zone;

typedef struct {
    const Scan *scan;
    const unsigned char *places; /* of each point */
    Zone zones[ZONES];
    size_t far_outside;
} Survey;

/* Counts the points of each place, and draws an even sample of each zone for its robust plane. */
static void sample_points(Arena *arena, Survey *survey, Surface *surface)
{
    const Scan *scan = survey->scan;
    Random random = random_seeded(1);
    for (size_t i = 0; i < scan->count; i++) {
        unsigned char place = survey->places[i];
        surface->outside += place == OUTSIDE || place == FAR_OUTSIDE;
        survey->far_outside += place == FAR_OUTSIDE;
        if (place >= ZONES) {
            continue;
        }
        Zone *zone = &survey->zones[place];
        size_t slot =
            ++zone->seen <= MOST_SAMPLED ? 0 : (random_bits(&random) >> 32) * zone->seen >> 32;
        if (zone->seen <= MOST_SAMPLED) {
            LIST_PUSH(arena, &zone->sample, i);
        } else if (slot < MOST_SAMPLED) {
            zone->sample.items[slot] = i;
        }
    }
}

static bool refuse_extent(const Scan *scan, Error *error)
{
    Tally x = tally_of(scan->x, scan->count);
    Tally y = tally_of(scan->y, scan->count);
    return FAIL(error, NOWHERE,
                "%s: it spans %.6g to %.6g mm in x and %.6g to %.6g mm in y, for a size of %g mm "
                "about %g, %g mm; check `size` and the units, give the piece's `centre` in the "
                "instrument's coordinates, or scan all nine zones",
                error->text, x.low, x.high, y.low, y.high, scan->size, scan->centre.x,
                scan->centre.y);
}

static bool find_plane(Arena *arena, const Scan *scan, Zone *zone)
{
    size_t count = zone->sample.count;
    double *design = NEW_ARRAY(arena, double, 3 * count);
    double *heights = NEW_ARRAY(arena, double, count);
    for (size_t k = 0; k < count; k++) {
        size_t i = zone->sample.items[k];
        design[3 * k] = 1;
        design[3 * k + 1] = scan->x[i] - zone->centre.x;
        design[3 * k + 2] = scan->y[i] - zone->centre.y;
        heights[k] = scan->z[i];
    }
    RobustFit robust;
    if (count < FEWEST_POINTS ||
        !fit_robust(arena, design, heights, count, 3, LOWEST_SPIKE, &robust)) {
        return false;
    }
    for (size_t j = 0; j < 3; j++) {
        zone->plane[j] = robust.fit.parameters[j];
    }
    zone->limit = fmax(1.2 * robust.limit, LOWEST_SPIKE);
    return true;
}

/* A point about its zone's centre and its sample's plane. */
static inline Vec3 point_in(const Zone *zone, const Scan *scan, size_t i)
{
    double x = scan->x[i] - zone->centre.x;
    double y = scan->y[i] - zone->centre.y;
    return vec3(x, y, scan->z[i] - zone->plane[0] - zone->plane[1] * x - zone->plane[2] * y);
}

static inline bool is_spike(const Zone *zone, Vec3 point)
{
    return fabs(point.z) > zone->limit;
}

static Points take_points(Arena *arena, const Survey *survey, size_t z, size_t *spikes)
{
    const Zone *zone = &survey->zones[z];
    Points points = {NEW_ARRAY(arena, Vec3, zone->seen), zone->seen, zone->seen};
    const unsigned char *place = survey->places;
    for (Vec3 *point = points.items; point < points.items + points.count; point++, place++) {
        place = *place == z ? place : rawmemchr(place, (int)z);
        *point = point_in(zone, survey->scan, (size_t)(place - survey->places));
        *spikes += is_spike(zone, *point);
    }
    return points;
}

static void enter_facet(const Scan *scan, const Zone *zone, size_t z, const SurfaceFit *fit,
                        Piece *piece)
{
    const HeightPlane *plane = &fit->plane;
    Flat mean = plane->footprint.centroid;
    piece->footprints[z] = plane->footprint;
    piece->footprints[z].centroid =
        (Flat){zone->centre.x - scan->centre.x + mean.x, zone->centre.y - scan->centre.y + mean.y};
    piece->facets[z] =
        (Facet){zone->plane[0] + zone->plane[1] * mean.x + zone->plane[2] * mean.y + plane->height,
                {zone->plane[1] + plane->slope.x, zone->plane[2] + plane->slope.y}};
    piece->covariances[z] = fit->covariance;
}

static bool check_zone(const Scan *scan, const ScanLines *lines, size_t z, size_t spikes,
                       Error *error)
{
    size_t seen = lines->points.count;
    Vec3 extent = vec_sub(lines->high, lines->low);
    double cover = fmin(extent.x, extent.y) / (scan->size / 3 - 2 * scan->margin);
    if (seen - spikes < FEWEST_POINTS || cover < LEAST_COVER) {
        error_set(error, NOWHERE, "the surface does not match `size`, or misses most of zone %s",
                  ZONE_LAYOUT[z].name);
        return refuse_extent(scan, error);
    }
    double share = (double)spikes / (double)seen;
    return share <= MOST_SPIKES || spikes <= 2 ||
           FAIL(error, NOWHERE,
                "%.0f %% of zone %s lies off its plane, as if a border ran through it, so the "
                "surface does not match `size`; check `size`, `centre` and `margin`, or look for a "
                "ridge or dirt on the piece",
                100 * share, ZONE_LAYOUT[z].name);
}

static Flaw flaw_of(Arena *arena, const ScanLines *lines, double limit, size_t spikes)
{
    if ((double)spikes > USUAL_SPIKES * (double)lines->points.count + 3) {
        return FLAW_SPOTS;
    }
    if (spikes < SMALLEST_FLAW) {
        return FLAW_NONE;
    }
    return scan_has_patch(arena, lines, -limit, SMALLEST_FLAW)  ? FLAW_PIT
           : scan_has_patch(arena, lines, limit, SMALLEST_FLAW) ? FLAW_RIDGE
                                                                : FLAW_NONE;
}

typedef struct {
    Arena *arena;
    size_t spikes;
    bool is_sound;
    Error error;
} ZoneOutcome;

typedef struct {
    const Survey *survey;
    Surface *surface;
    ZoneOutcome outcomes[ZONES];
} Fitting;

static void fit_zone(void *context, size_t z)
{
    Fitting *fitting = context;
    const Survey *survey = fitting->survey;
    const Zone *zone = &survey->zones[z];
    ZoneOutcome *outcome = &fitting->outcomes[z];
    Arena *scratch = arena_create();
    size_t spikes = 0;
    ScanLines lines = scan_lines(scratch, take_points(scratch, survey, z, &spikes));
    outcome->spikes = spikes;
    outcome->is_sound = check_zone(survey->scan, &lines, z, spikes, &outcome->error);
    if (outcome->is_sound) {
        SurfaceFit fit = surface_fit(outcome->arena, &lines, zone->limit);
        enter_facet(survey->scan, zone, z, &fit, &fitting->surface->piece);
        fitting->surface->flaws[z] = flaw_of(scratch, &lines, zone->limit, spikes);
    }
    arena_destroy(scratch);
}

static bool fit_zones(Arena *arena, const Survey *survey, Surface *surface, Error *error)
{
    Fitting fitting = {.survey = survey, .surface = surface};
    for (size_t z = 0; z < ZONES; z++) {
        fitting.outcomes[z].arena = arena_branch(arena);
    }
    task_share(ZONES, fit_zone, &fitting);
    for (const ZoneOutcome *zone = fitting.outcomes; zone < fitting.outcomes + ZONES; zone++) {
        if (!zone->is_sound) {
            return FAIL(error, NOWHERE, "%s", zone->error.text);
        }
        surface->spikes += zone->spikes;
    }
    return true;
}

/* Spreads the map into the gaps between scan lines, but not over a border. */
static void fill_map(double *map)
{
    enum { PER_ZONE = MAP_CELLS / 3, CELLS = MAP_CELLS * MAP_CELLS };
    for (int pass = 0; pass < 2; pass++) {
        int stride = pass ? MAP_CELLS : 1;
        for (int at = 0; at < CELLS; at++) {
            int room = PER_ZONE - 1 - at / stride % PER_ZONE;
            int gap = 1;
            while (gap <= room && isnan(map[at + gap * stride])) {
                gap++;
            }
            for (int k = 1; k < gap && gap <= room && !isnan(map[at]); k++) {
                map[at + k * stride] = map[at] + (map[at + gap * stride] - map[at]) * k / gap;
            }
        }
    }
}

static void level_points(Arena *arena, const Survey *survey, Surface *surface)
{
    const Scan *scan = survey->scan;
    Flat slope = piece_level_slope(&surface->piece, surface->piece.facets);
    Flat middle = surface->piece.footprints[ZONE_I].centroid;
    double base = surface->piece.facets[ZONE_I].height - slope.x * middle.x - slope.y * middle.y;
    double *counts = NEW_ARRAY(arena, double, COUNT_OF(surface->map));
    double low[ZONES];
    double high[ZONES];
    for (size_t z = 0; z < ZONES; z++) {
        low[z] = INFINITY;
        high[z] = -INFINITY;
    }
    double cells_per_mm = MAP_CELLS / scan->size * (1 - 1e-7);
    for (size_t i = 0; i < scan->count; i++) {
        size_t z = survey->places[i];
        if (z < ZONES && !is_spike(&survey->zones[z], point_in(&survey->zones[z], scan, i))) {
            double x = scan->x[i] - scan->centre.x;
            double y = scan->y[i] - scan->centre.y;
            double height = scan->z[i] - base - slope.x * x - slope.y * y;
            int cell = (int)(y * cells_per_mm + MAP_CELLS / 2.0) * MAP_CELLS +
                       (int)(x * cells_per_mm + MAP_CELLS / 2.0);
            low[z] = height < low[z] ? height : low[z];
            high[z] = height > high[z] ? height : high[z];
            surface->map[cell] += height;
            counts[cell]++;
        }
    }
    for (size_t z = 0; z < ZONES; z++) {
        surface->flatness[z] = high[z] - low[z];
    }
    for (size_t cell = 0; cell < COUNT_OF(surface->map); cell++) {
        surface->map[cell] = counts[cell] > 0 ? surface->map[cell] / counts[cell] : NAN;
    }
    fill_map(surface->map);
}

/* The scatter of the roughest zone, if the piece had another size. */
static double roughest_at(Arena *arena, const Survey *survey, double size)
{
    Scan other = *survey->scan;
    other.size = size;
    Zone zones[ZONES] = {0};
    for (const Zone *zone = survey->zones; zone < survey->zones + ZONES; zone++) {
        for (size_t k = 0; k < zone->sample.count; k++) {
            unsigned char place = place_of(&other, zone->sample.items[k]);
            if (place == OUTSIDE || place == FAR_OUTSIDE) {
                return INFINITY;
            }
            if (place < ZONES) {
                LIST_PUSH(arena, &zones[place].sample, zone->sample.items[k]);
            }
        }
    }
    double roughest = 0;
    for (size_t z = 0; z < ZONES; z++) {
        roughest = find_plane(arena, &other, &zones[z]) ? fmax(roughest, zones[z].limit) : INFINITY;
    }
    return roughest;
}

/* Steps that run through zones make those rough. If another size makes them all smooth, the given
 * one is wrong. */
static bool check_size(Arena *arena, const Survey *survey, Error *error)
{
    Tally limits = {0};
    for (size_t z = 0; z < ZONES; z++) {
        tally_add(&limits, survey->zones[z].limit);
    }
    Tally smooth = {0};
    for (int percent = 50; percent <= 150 && limits.high > ROUGHER * limits.low; percent += 4) {
        double size = survey->scan->size * percent / 100;
        if (ROUGHER * roughest_at(arena, survey, size) < limits.high) {
            tally_add(&smooth, size);
        }
    }
    return !smooth.count || FAIL(error, NOWHERE,
                                 "the surface does not match `size`, as its steps lie where a "
                                 "piece of about %.2g mm would have them; correct `size`",
                                 smooth.mean);
}

bool surface_evaluate(Arena *arena, const Scan *scan, Surface *surface, Error *error)
{
    *surface = (Surface){.piece.levelling = scan->levelling};
    Survey survey = {.scan = scan, .places = places_of_all(arena, scan)};
    sample_points(arena, &survey, surface);
    if ((double)survey.far_outside > MOST_OUTSIDE * (double)scan->count) {
        error_set(
            error, NOWHERE,
            "the surface does not match `size`, as %zu of its %zu points lie outside the piece",
            surface->outside, scan->count);
        return refuse_extent(scan, error);
    }
    for (size_t z = 0; z < ZONES; z++) {
        Zone *zone = &survey.zones[z];
        zone->centre = (Flat){scan->centre.x + ZONE_LAYOUT[z].column * scan->size / 3,
                              scan->centre.y + ZONE_LAYOUT[z].row * scan->size / 3};
        if (!find_plane(arena, scan, zone)) {
            error_set(error, NOWHERE, "the surface misses zone %s, or has only one line in it",
                      ZONE_LAYOUT[z].name);
            return refuse_extent(scan, error);
        }
    }
    if (!check_size(arena, &survey, error) || !fit_zones(arena, &survey, surface, error)) {
        return false;
    }
    level_points(arena, &survey, surface);
    return true;
}
