#include "engine/maths/scan.h"

/* Points in no order make "lines" of two or three. */
enum { SHORTEST_MEAN_LINE = 4 };

/* A line's direction at a point is taken over one such part on either side. */
enum { PARTS_OF_A_LINE = 32 };

enum { MOST_SHARING = 4 };

/* A streak may slant by so many line spacings from one line to the next, and so many points. */
#define STEEPEST_SLANT 2.0
enum { WIDEST_SLANT = 40 };

/* Two points are one if they are nearer than this share of a step along the line. */
#define SAME_SPOT 0.02

/* Of the mean spacing: enough to hold a line that wobbles, and too little for two rows of a grid.
 */
#define BAND_WIDTH 0.7

typedef struct {
    Vec3 first, last; /* steps; zero while there is none */
    bool has_turned_back;
} Heading;

static double along(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y;
}

static double aside(Vec3 a, Vec3 b)
{
    return a.x * b.y - a.y * b.x;
}

static bool continues(Heading *heading, Vec3 step)
{
    if (along(step, step) == 0) {
        return true;
    }
    if (along(heading->first, heading->first) == 0) {
        heading->first = heading->last = step;
        return true;
    }
    bool turns_sharply = along(heading->last, step) <= fabs(aside(heading->last, step));
    bool faces_back = along(heading->first, step) < 0;
    bool closes_circle = heading->has_turned_back && !faces_back &&
                         aside(heading->first, step) * aside(heading->first, heading->last) <= 0;
    heading->has_turned_back |= faces_back;
    heading->last = step;
    return !turns_sharply && !closes_circle;
}

static Indices follow_path(Arena *arena, Points points)
{
    Indices starts = {0};
    Heading heading = {0};
    for (size_t i = 0; i < points.count; i++) {
        if (!i || !continues(&heading, vec_sub(points.items[i], points.items[i - 1]))) {
            LIST_PUSH(arena, &starts, i);
            heading = (Heading){0};
        }
    }
    return starts;
}

static Indices sort_into_bands(Arena *arena, Points points, int axis, double width)
{
    Indices starts = {0};
    points_sort(points, axis);
    for (size_t i = 0, start = 0; i < points.count; i++) {
        if (!i || points.items[i].at[axis] > points.items[start].at[axis] + width) {
            LIST_PUSH(arena, &starts, start = i);
        }
    }
    return starts;
}

/* The lines run the way that makes fewest of them. */
static Indices sort_into_lines(Arena *arena, const ScanLines *scan)
{
    Points points = scan->points;
    Vec3 size = vec_sub(scan->high, scan->low);
    double width = BAND_WIDTH * sqrt(size.x * size.y / (double)points.count);
    size_t columns = sort_into_bands(arena, points, 0, width).count;
    Indices starts = sort_into_bands(arena, points, 1, width);
    int runs_along = columns < starts.count;
    starts = runs_along ? sort_into_bands(arena, points, 0, width) : starts;
    for (size_t i = 0; i < starts.count; i++) {
        size_t end = i + 1 < starts.count ? starts.items[i + 1] : points.count;
        points_sort(
            (Points){.items = points.items + starts.items[i], .count = end - starts.items[i]},
            runs_along);
    }
    return starts;
}

static double squared_gap(const Vec3 *points, size_t a, size_t b)
{
    Vec3 gap = vec_sub(points[a], points[b]);
    return along(gap, gap);
}

/* From `start`, the point between `first` and `end` that is most nearly abreast of `from`. Plain
 * distance would not do: between lines that are far apart, their wobble would decide it. */
static size_t abreast_of(const Vec3 *points, Vec3 from, Vec3 way, size_t start, size_t first,
                         size_t end)
{
    size_t at = start;
    double lead = along(vec_sub(points[at], from), way);
    while (at + 1 < end && fabs(along(vec_sub(points[at + 1], from), way)) <= fabs(lead)) {
        lead = along(vec_sub(points[++at], from), way);
    }
    while (at > first && fabs(along(vec_sub(points[at - 1], from), way)) <= fabs(lead)) {
        lead = along(vec_sub(points[--at], from), way);
    }
    return at;
}

/* The nearest point of the next line moves little from one point to the next, so it is followed. */
static void link_line(const ScanLines *scan, size_t line)
{
    const Vec3 *points = scan->points.items;
    size_t first = scan->starts.items[line];
    size_t next = scan->starts.items[line + 1];
    size_t end = scan->starts.items[line + 2];
    size_t nearest = next;
    for (size_t k = next; k < end; k++) {
        nearest = squared_gap(points, first, k) < squared_gap(points, first, nearest) ? k : nearest;
    }
    size_t reach = 1 + (next - first) / PARTS_OF_A_LINE;
    for (size_t i = first; i < next; i++) {
        Vec3 way = vec_sub(points[i + reach < next ? i + reach : next - 1],
                           points[i > first + reach ? i - reach : first]);
        nearest =
            along(way, way) > 0 ? abreast_of(points, points[i], way, nearest, next, end) : nearest;
        scan->across[i] = (uint32_t)nearest;
    }
}

ScanLines scan_lines(Arena *arena, Points points)
{
    ScanLines scan = {points, follow_path(arena, points), NEW_ARRAY(arena, uint32_t, points.count),
                      points.items[0], points.items[0]};
    for (const Vec3 *point = points.items; point < points.items + points.count; point++) {
        for (int k = 0; k < 2; k++) {
            scan.low.at[k] = point->at[k] < scan.low.at[k] ? point->at[k] : scan.low.at[k];
            scan.high.at[k] = point->at[k] > scan.high.at[k] ? point->at[k] : scan.high.at[k];
        }
    }
    if (scan.starts.count * SHORTEST_MEAN_LINE > points.count) {
        scan.starts = sort_into_lines(arena, &scan);
    }
    LIST_PUSH(arena, &scan.starts, points.count);
    for (size_t line = 0; line + 1 < scan_line_count(&scan); line++) {
        link_line(&scan, line);
    }
    return scan;
}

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
static bool is_same_spot(const ScanLines *scan, size_t line, size_t i, size_t other)
{
    size_t beside = i > scan->starts.items[line] ? i - 1 : i + 1;
    return squared_gap(scan->points.items, i, other) <
           SAME_SPOT * SAME_SPOT * squared_gap(scan->points.items, i, beside);
}

static void join_neighbours(Patches *patches, const ScanLines *scan, size_t line, size_t stray)
{
    size_t next = scan->starts.items[line + 1];
    if (stray + 1 < next) {
        join(patches, stray, stray + 1);
    }
    for (size_t k = 0; k < 3 && runs_alongside(scan, line, stray); k++) {
        size_t other = scan->across[stray] + k - 1;
        if (other >= next && other < scan->starts.items[line + 2] &&
            !is_same_spot(scan, line, stray, other)) {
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
    size_t at = abreast_of(patches->points, expected, way, scan->across[from], next[0], next[1]);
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
    double reach = STEEPEST_SLANT * STEEPEST_SLANT * squared_gap(points, first, nearest);
    size_t from = nearest > next[0] + WIDEST_SLANT ? nearest - WIDEST_SLANT : next[0];
    for (size_t second = from; second < next[1] && second <= nearest + WIDEST_SLANT; second++) {
        size_t last = is_beyond(patches, second) && squared_gap(points, second, nearest) <= reach &&
                              !is_same_spot(scan, line, first, second)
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
