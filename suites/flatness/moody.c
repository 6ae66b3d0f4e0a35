#include "suites/flatness/moody.h"

const MoodyLine MOODY_LAYOUT[MOODY_LINES] = {
    {"NW-SE", NORTH_WEST, SOUTH_EAST},
    {"NE-SW", NORTH_EAST, SOUTH_WEST},
    {"NE-NW", NORTH_EAST, NORTH_WEST},
    {"NE-SE", NORTH_EAST, SOUTH_EAST},
    {"SE-SW", SOUTH_EAST, SOUTH_WEST},
    {"NW-SW", NORTH_WEST, SOUTH_WEST},
    {"E-W", EAST, WEST},
    {"N-S", NORTH, SOUTH},
};

/* After the diagonals, the lines run along x and along y in turn. */
Vec3 plate_size(const Plate *plate)
{
    Vec3 size = vec3(0, 0, 0);
    for (size_t i = DIAGONALS; i < MOODY_LINES; i++) {
        size.at[i % 2] += plate->step * (double)plate->rises[i].count / 3;
    }
    return size;
}

static Vec3 place_of(Compass place, Vec3 size, double height)
{
    unsigned row = place / 3;
    return vec3(size.x * (place % 3) / 2, size.y * (2 - row) / 2, height);
}

static double middle_of(const Vec3 *stations, size_t steps)
{
    return (stations[steps / 2].z + stations[(steps + 1) / 2].z) / 2;
}

/* The running sum, tilted and lifted to meet the two ends. */
static void stretch(const Numbers *rises, Vec3 from, Vec3 to, Vec3 *stations)
{
    double steps = (double)rises->count;
    double mean = tally_of(rises->items, rises->count).mean;
    double sum = 0;
    for (size_t i = 0; i <= rises->count; i++) {
        stations[i] = vec_between(from, to, (double)i / steps);
        stations[i].z += sum;
        sum += i < rises->count ? rises->items[i] - mean : 0;
    }
}

MoodyHeights moody_heights(Arena *arena, const Plate *plate)
{
    MoodyHeights heights = {0};
    for (size_t i = 0; i < MOODY_LINES; i++) {
        heights.starts[i + 1] = heights.starts[i] + plate->rises[i].count + 1;
    }
    size_t count = heights.starts[MOODY_LINES];
    heights.stations = (Points){NEW_ARRAY(arena, Vec3, count), count, count};
    Vec3 size = plate_size(plate);
    double at[PLACES] = {0};
    for (size_t i = 0; i < MOODY_LINES; i++) {
        const MoodyLine *line = &MOODY_LAYOUT[i];
        const Numbers *rises = &plate->rises[i];
        Vec3 *stations = heights.stations.items + heights.starts[i];
        if (i < DIAGONALS) {
            stretch(rises, vec3(0, 0, 0), vec3(0, 0, 0), stations);
            at[line->from] = at[line->to] = -middle_of(stations, rises->count);
        }
        stretch(rises, place_of(line->from, size, at[line->from]),
                place_of(line->to, size, at[line->to]), stations);
        heights.middles[i] = at[(line->from + line->to) / 2] = middle_of(stations, rises->count);
    }
    return heights;
}
