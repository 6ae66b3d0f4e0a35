#include "engine/maths/patches.h"

/* Of the points of one line, no more than this share one nearest on a line alongside. */
enum { MOST_SHARING = 4 };

/* A streak may slant by so many line spacings from one line to the next, and so many points. */
#define STEEPEST_SLANT 2.0
enum { WIDEST_SLANT = 40 };

/* Two points are one if they are nearer than this share of the mean spacing. */
#define SAME_SPOT 0.01

/* A point's link is 0 while it is alone, minus the others in its patch if it heads one, and else
 * one more than a point that is nearer the head. */
typedef struct {
    const Vec3 *points;
    double limit;
    int32_t *links;
    size_t largest;
} Patches;

static bool is_beyond(const Patches *patches, size_t i)
{
    return patches->limit > 0 ? patches->points[i].z > patches->limit
                              : patches->points[i].z < patches->limit;
}

static size_t head_of(const Patches *patches, size_t i)
{
    while (patches->links[i] > 0) {
        i = (size_t)patches->links[i] - 1;
    }
    return i;
}

static void join(Patches *patches, size_t stray, size_t neighbour)
{
    size_t a = head_of(patches, stray);
    size_t b = head_of(patches, neighbour);
    if (a != b && is_beyond(patches, neighbour)) {
        patches->links[a] += patches->links[b] - 1;
        patches->links[b] = (int32_t)a + 1;
        size_t size = (size_t)-patches->links[a] + 1;
        patches->largest = size > patches->largest ? size : patches->largest;
    }
}

/* Where many points share one nearest, the lines cross, or one outruns the other. */
static bool runs_alongside(const ScanLines *scan, size_t line, size_t i)
{
    const size_t *starts = &scan->starts.items[line];
    return line + 1 < scan_line_count(scan) &&
           !(i >= starts[0] + MOST_SHARING && scan->across[i - MOST_SHARING] == scan->across[i]) &&
           !(i + MOST_SHARING < starts[1] && scan->across[i + MOST_SHARING] == scan->across[i]);
}

/* Lines that cross meet one speck of dust again and again. */
static bool is_same_spot(const ScanLines *scan, size_t i, size_t other)
{
    return scan_squared_gap(scan, i, other) < SAME_SPOT * SAME_SPOT * scan_area_per_point(scan);
}

static void join_neighbours(Patches *patches, const ScanLines *scan, size_t line, size_t stray)
{
    size_t next = scan->starts.items[line + 1];
    if (stray + 1 < next && !is_same_spot(scan, stray, stray + 1)) {
        join(patches, stray, stray + 1);
    }
    for (size_t k = 0; k < 3 && runs_alongside(scan, line, stray); k++) {
        size_t other = scan->across[stray] + k - 1;
        if (other >= next && other < scan->starts.items[line + 2] &&
            !is_same_spot(scan, stray, other)) {
            join(patches, stray, other);
        }
    }
}

/* The stray on the line after `line` that is next to `expected`, or 0 if there is none. */
static size_t stray_near(const Patches *patches, const ScanLines *scan, size_t line, size_t from,
                         Vec3 expected)
{
    const size_t *next = &scan->starts.items[line + 1];
    Vec3 way = vec_sub(patches->points[next[1] - 1], patches->points[next[0]]);
    size_t at = scan_abreast(scan, line + 1, scan->across[from], expected, way);
    const size_t candidates[] = {at, at - 1, at + 1};
    for (size_t k = 0; k < COUNT_OF(candidates); k++) {
        if (candidates[k] >= next[0] && candidates[k] < next[1] &&
            is_beyond(patches, candidates[k])) {
            return candidates[k];
        }
    }
    return 0;
}

/* Where lines are far apart, a slanted scratch meets each far from the last. Such strays count only
 * if they lie in a straight row, or else dust would too often pass for one. */
static bool starts_streak(const Patches *patches, const ScanLines *scan, size_t line, size_t first,
                          size_t fewest)
{
    if (line + fewest > scan_line_count(scan) || !runs_alongside(scan, line, first)) {
        return false;
    }
    const Vec3 *points = patches->points;
    const size_t *next = &scan->starts.items[line + 1];
    size_t nearest = scan->across[first];
    double reach = STEEPEST_SLANT * STEEPEST_SLANT * scan_squared_gap(scan, first, nearest);
    size_t from = nearest > next[0] + WIDEST_SLANT ? nearest - WIDEST_SLANT : next[0];
    for (size_t second = from; second < next[1] && second <= nearest + WIDEST_SLANT; second++) {
        size_t last = is_beyond(patches, second) &&
                              scan_squared_gap(scan, second, nearest) <= reach &&
                              !is_same_spot(scan, first, second)
                          ? second
                          : 0;
        for (size_t found = 2; last && found < fewest; found++) {
            Vec3 expected =
                vec_between(points[first], points[last], (double)found / (double)(found - 1));
            last = stray_near(patches, scan, line + found - 1, last, expected);
        }
        if (last) {
            return true;
        }
    }
    return false;
}

bool scan_has_patch(Arena *arena, const ScanLines *scan, double limit, size_t fewest)
{
    Patches patches = {scan->points.items, limit, NEW_ARRAY(arena, int32_t, scan->points.count), 0};
    for (size_t i = 0, line = 0; i < scan->points.count && patches.largest < fewest; i++) {
        line += i == scan->starts.items[line + 1];
        if (is_beyond(&patches, i)) {
            join_neighbours(&patches, scan, line, i);
            patches.largest =
                starts_streak(&patches, scan, line, i, fewest) ? fewest : patches.largest;
        }
    }
    return patches.largest >= fewest;
}
