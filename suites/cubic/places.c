#include "suites/cubic/places.h"

#include "engine/base/task.h"

#define MOST_OVERSHOOT 0.025

enum { POINTS_PER_SHARE = 1 << 16, ON_BORDER = 2 };

/* From the piece's centre. */
typedef struct {
    double border, edge;
    double margin, last_inside, overshoot;
} Distances;

static Distances distances_of(const Scan *scan)
{
    return (Distances){scan->size / 6, scan->size / 2, scan->margin - 1e-9,
                       scan->size / 2 - scan->margin + 1e-9,
                       fmin(scan->margin, MOST_OVERSHOOT * scan->size)};
}

static inline int third_of(const Distances *to, double position)
{
    double inward = fabs(position) - to->border;
    return fabs(inward) < to->margin ? ON_BORDER : inward <= 0 ? 0 : position > 0 ? 1 : -1;
}

static inline unsigned char place_at(const Distances *to, double x, double y)
{
    static const unsigned char zones[3][3] = {{7, 4, 8}, {3, 0, 1}, {6, 2, 5}};
    double reach = fabs(x) > fabs(y) ? fabs(x) : fabs(y);
    if (reach > to->last_inside) {
        /* Were the overshoot a wrong `size` or `centre`, the margin would still hide the steps. */
        double over = reach - to->edge - 1e-6;
        return over > to->overshoot ? FAR_OUTSIDE : over > 0 ? OUTSIDE : IN_MARGIN;
    }
    int column = third_of(to, x);
    int row = third_of(to, y);
    return column == ON_BORDER || row == ON_BORDER ? IN_MARGIN : zones[row + 1][column + 1];
}

unsigned char place_of(const Scan *scan, size_t point)
{
    Distances to = distances_of(scan);
    return place_at(&to, scan->x[point] - scan->centre.x, scan->y[point] - scan->centre.y);
}

typedef struct {
    Scan scan;
    unsigned char *places;
} Placing;

static void place_share(void *context, size_t share)
{
    const Placing placing = *(const Placing *)context;
    const Scan *scan = &placing.scan;
    Distances to = distances_of(scan);
    size_t first = share * POINTS_PER_SHARE;
    for (size_t i = first; i < first + POINTS_PER_SHARE && i < scan->count; i++) {
        placing.places[i] = place_at(&to, scan->x[i] - scan->centre.x, scan->y[i] - scan->centre.y);
    }
}

unsigned char *places_of_all(Arena *arena, const Scan *scan)
{
    Placing placing = {*scan, NEW_ARRAY(arena, unsigned char, scan->count)};
    task_share(scan->count / POINTS_PER_SHARE + 1, place_share, &placing);
    return placing.places;
}
