#include "engine/maths/scan.h"

/* Points in no order make "lines" of two or three. */
enum { SHORTEST_MEAN_LINE = 4 };

/* A line's direction at a point is taken over one such part on either side. */
enum { PARTS_OF_A_LINE = 32 };

/* Many lines whose steps are longer than this, in spacings of the lines, are really columns. */
#define LONGEST_STEP 2.5
enum { FEWEST_COLUMNS = 8 };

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
    double width = BAND_WIDTH * sqrt(scan_area_per_point(scan));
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

size_t scan_abreast(const ScanLines *scan, size_t line, size_t start, Vec3 from, Vec3 way)
{
    const Vec3 *points = scan->points.items;
    size_t first = scan->starts.items[line];
    size_t end = scan->starts.items[line + 1];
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
    double least = INFINITY;
    for (size_t k = next; k < end; k++) {
        double gap = scan_squared_gap(scan, first, k);
        if (gap < least) {
            least = gap;
            nearest = k;
        }
    }
    size_t reach = 1 + (next - first) / PARTS_OF_A_LINE;
    for (size_t i = first; i < next; i++) {
        Vec3 way = vec_sub(points[i + reach < next ? i + reach : next - 1],
                           points[i > first + reach ? i - reach : first]);
        nearest =
            along(way, way) > 0 ? scan_abreast(scan, line + 1, nearest, points[i], way) : nearest;
        scan->across[i] = (uint32_t)nearest;
    }
}

/* A file that was sorted by the wrong coordinate steps from one scan line to the next. */
static bool steps_across_lines(const ScanLines *scan)
{
    if (scan->starts.count <= FEWEST_COLUMNS) {
        return false;
    }
    size_t start = scan->starts.items[scan->starts.count / 2];
    return start + 1 < scan->points.count &&
           scan_squared_gap(scan, start, start + 1) > LONGEST_STEP * scan_area_per_point(scan);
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
    if (scan.starts.count * SHORTEST_MEAN_LINE > points.count || steps_across_lines(&scan)) {
        scan.starts = sort_into_lines(arena, &scan);
    }
    LIST_PUSH(arena, &scan.starts, points.count);
    for (size_t line = 0; line + 1 < scan_line_count(&scan); line++) {
        link_line(&scan, line);
    }
    return scan;
}
