#include "suites/cubic/zones.h"

#include "engine/base/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const ZoneLayout ZONE_LAYOUT[ZONES] = {{"I", 0, 0},      {"II-1", 1, 0},    {"II-2", 0, 1},
                                       {"II-3", -1, 0},  {"II-4", 0, -1},   {"III-1", 1, 1},
                                       {"III-2", -1, 1}, {"III-3", -1, -1}, {"III-4", 1, -1}};

int zone_named(const char *name)
{
    char plain[8] = "";
    size_t length = 0;
    for (name = name_after(name, "zone") ? name_after(name, "zone") : name;
         *name && length + 1 < sizeof plain; name++) {
        if (!strchr(" -_", *name)) {
            plain[length++] = *name;
        }
    }
    return *name ? -1 : name_choice(plain, "I|II1|II2|II3|II4|III1|III2|III3|III4");
}

Piece piece_of_heights(const double heights[ZONES], double size, Levelling levelling)
{
    Piece piece = {.levelling = levelling};
    for (size_t z = 0; z < ZONES; z++) {
        piece.footprints[z] = (Footprint){
            .count = 1,
            .centroid = {ZONE_LAYOUT[z].column * size / 3, ZONE_LAYOUT[z].row * size / 3}};
        piece.facets[z].height = heights[z];
    }
    return piece;
}

static size_t zones_levelled_on(const Piece *piece)
{
    return piece->levelling == LEVEL_ALL ? ZONES : piece->levelling == LEVEL_ZONE_I;
}

/* The footprint of all the points that the levelling plane is fitted to. */
static Footprint levelling_footprint(const Piece *piece)
{
    Footprint all = {0};
    for (const Footprint *f = piece->footprints; f < piece->footprints + zones_levelled_on(piece);
         f++) {
        double dx = f->centroid.x - all.centroid.x;
        double dy = f->centroid.y - all.centroid.y;
        double share = f->count / (all.count + f->count);
        all = (Footprint){all.count + f->count,
                          {all.centroid.x + share * dx, all.centroid.y + share * dy},
                          all.xx + f->xx + all.count * share * dx * dx,
                          all.xy + f->xy + all.count * share * dx * dy,
                          all.yy + f->yy + all.count * share * dy * dy};
    }
    return all;
}

Flat piece_level_slope(const Piece *piece, const Facet facets[ZONES])
{
    Footprint all = levelling_footprint(piece);
    Flat sums = {0, 0};
    for (size_t z = 0; z < zones_levelled_on(piece); z++) {
        const Footprint *f = &piece->footprints[z];
        double height = f->count * (facets[z].height - facets[ZONE_I].height);
        sums.x += (f->centroid.x - all.centroid.x) * height + f->xx * facets[z].slope.x +
                  f->xy * facets[z].slope.y;
        sums.y += (f->centroid.y - all.centroid.y) * height + f->xy * facets[z].slope.x +
                  f->yy * facets[z].slope.y;
    }
    return footprint_slope(&all, sums);
}

static Flat arm_of(const Piece *piece, size_t zone)
{
    return (Flat){piece->footprints[zone].centroid.x - piece->footprints[ZONE_I].centroid.x,
                  piece->footprints[zone].centroid.y - piece->footprints[ZONE_I].centroid.y};
}

void piece_heights(const Piece *piece, const Facet facets[ZONES], double heights[ZONES])
{
    Flat slope = piece_level_slope(piece, facets);
    for (size_t z = 0; z < ZONES; z++) {
        Flat arm = arm_of(piece, z);
        heights[z] = facets[z].height - facets[ZONE_I].height - slope.x * arm.x - slope.y * arm.y;
    }
}

/* Each zone's mean and slope err independently, and both reach the sum through the levelling. */
double piece_uncertainty(const Piece *piece, const double weights[ZONES])
{
    Flat lever = {0, 0};
    double total = 0;
    for (size_t z = 0; z < ZONES; z++) {
        lever = (Flat){lever.x + weights[z] * arm_of(piece, z).x,
                       lever.y + weights[z] * arm_of(piece, z).y};
        total += weights[z];
    }
    Footprint all = levelling_footprint(piece);
    Flat g = footprint_slope(&all, lever);
    double uncertainty = 0;
    for (size_t z = 0; z < ZONES; z++) {
        const Footprint *f = &piece->footprints[z];
        bool levels = z < zones_levelled_on(piece);
        double of_mean = weights[z] - (z == ZONE_I ? total : 0) -
                         (levels ? f->count * (g.x * (f->centroid.x - all.centroid.x) +
                                               g.y * (f->centroid.y - all.centroid.y))
                                 : 0);
        Flat of_slope =
            levels ? (Flat){-g.x * f->xx - g.y * f->xy, -g.x * f->xy - g.y * f->yy} : (Flat){0, 0};
        uncertainty =
            hypot(uncertainty, covariance_uncertainty(&piece->covariances[z],
                                                      (double[]){of_mean, of_slope.x, of_slope.y}));
    }
    return uncertainty;
}

static double levelled_at(const Piece *piece, size_t zone, Flat level, double height, Flat at)
{
    const Footprint *f = &piece->footprints[zone];
    Flat slope = piece->facets[zone].slope;
    return f->count > 1 ? height + (slope.x - level.x) * (at.x - f->centroid.x) +
                              (slope.y - level.y) * (at.y - f->centroid.y)
                        : height;
}

double piece_largest_step(const Piece *piece, double size)
{
    double heights[ZONES];
    piece_heights(piece, piece->facets, heights);
    Flat level = piece_level_slope(piece, piece->facets);
    double largest = 0;
    for (size_t a = 0; a < ZONES; a++) {
        for (size_t b = 0; b < a; b++) {
            const ZoneLayout *p = &ZONE_LAYOUT[a];
            const ZoneLayout *q = &ZONE_LAYOUT[b];
            Flat at = {p->column == q->column ? piece->footprints[a].centroid.x
                                              : (p->column + q->column) * size / 6,
                       p->row == q->row ? piece->footprints[a].centroid.y
                                        : (p->row + q->row) * size / 6};
            if (abs(p->column - q->column) + abs(p->row - q->row) == 1) {
                largest = fmax(largest, fabs(levelled_at(piece, a, level, heights[a], at) -
                                             levelled_at(piece, b, level, heights[b], at)));
            }
        }
    }
    return largest;
}
