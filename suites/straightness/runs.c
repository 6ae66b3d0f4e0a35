#include "suites/straightness/runs.h"

#include "engine/maths/noise.h"

#include <stdlib.h>

enum { ROUNDS = 60, FEWEST_SPARE = 2 };

/* Runs stop at nearly the same positions: within this share of the mean step. */
#define NEARLY 0.02
/* Zeros differ if by so many times the noise. */
#define ZEROS_DIFFER 4.0

static int order_of(double first, double second)
{
    return first != 0 ? (first > 0) - (first < 0) : (second > 0) - (second < 0);
}

static int by_position(const void *a, const void *b)
{
    const Reading *one = a;
    const Reading *other = b;
    return order_of(one->position - other->position, (double)one->row - (double)other->row);
}

static int by_run(const void *a, const void *b)
{
    const Reading *one = a;
    const Reading *other = b;
    return order_of((double)one->run - (double)other->run, one->position - other->position);
}

static void sort_readings(Runs *runs, int (*compare)(const void *, const void *))
{
    if (runs->readings.count > 1) {
        qsort(runs->readings.items, runs->readings.count, sizeof(Reading), compare);
    }
}

/* A log of actual positions never has one twice. Where many have a close neighbour, those are one.
 */
static void merge_near_positions(Runs *runs)
{
    Reading *all = runs->readings.items;
    size_t count = runs->readings.count;
    double near =
        count > 1 ? NEARLY * (all[count - 1].position - all[0].position) / (double)(count - 1) : 0;
    size_t close = 0;
    for (size_t i = 1; i < count; i++) {
        close += all[i].position - all[i - 1].position < near;
    }
    for (size_t first = 0, end = 0; 3 * close >= count && first < count; first = end) {
        Tally positions = {0};
        for (end = first; end < count && all[end].position - all[first].position <= near; end++) {
            tally_add(&positions, all[end].position);
        }
        for (size_t i = first; i < end; i++) {
            all[i].position = positions.mean;
        }
    }
}

static void tally_stations(Runs *runs, const double *zeros)
{
    for (size_t i = 0; i < runs->stations.count; i++) {
        runs->stations.items[i].values = (Tally){0};
    }
    for (const Reading *r = runs->readings.items; r < runs->readings.items + runs->readings.count;
         r++) {
        if (!isnan(r->value)) {
            tally_add(&runs->stations.items[r->station].values, r->value - zeros[r->run]);
        }
    }
}

bool runs_repeat(const Runs *runs, const Reading *reading)
{
    return runs->stations.items[reading->station].values.count > 1 && !isnan(reading->value);
}

/* In turns with the means. */
double *runs_fit_zeros(Arena *arena, Runs *runs)
{
    double *zeros = NEW_ARRAY(arena, double, runs->runs);
    Tally *left = NEW_ARRAY(arena, Tally, runs->runs);
    tally_stations(runs, zeros);
    for (int round = 0; round < ROUNDS && runs->runs > 1; round++) {
        double moved = 0;
        for (const Reading *r = runs->readings.items;
             r < runs->readings.items + runs->readings.count; r++) {
            if (runs_repeat(runs, r)) {
                tally_add(&left[r->run], r->value - runs->stations.items[r->station].values.mean);
            }
        }
        for (size_t run = 0; run < runs->runs; run++) {
            moved = fmax(moved, fabs(left[run].mean - zeros[run]));
            zeros[run] = left[run].mean;
            left[run] = (Tally){0};
        }
        tally_stations(runs, zeros);
        if (moved < 1e-14) {
            break;
        }
    }
    return zeros;
}

/* Of single readings about their stations' means. */
static Scatter scatter_of(const Runs *runs, size_t fitted_zeros)
{
    Scatter scatter = {0, -(double)fitted_zeros};
    for (const Station *s = runs->stations.items; s < runs->stations.items + runs->stations.count;
         s++) {
        scatter.squares += s->values.scatter;
        scatter.freedom += s->values.count ? (double)s->values.count - 1 : 0;
    }
    return scatter;
}

/* Zeros cancel in the means where every run has every position. Elsewhere, those that clearly
 * differ would put steps into the line. */
static void settle_zeros(Arena *arena, Runs *runs)
{
    const double *zeros = runs_fit_zeros(arena, runs);
    Scatter scatter = scatter_of(runs, runs->runs - 1);
    Tally all = tally_of(zeros, runs->runs);
    runs->were_zeroed_anew =
        scatter.freedom >= FEWEST_SPARE &&
        tally_range(&all) > ZEROS_DIFFER * sqrt(scatter.squares / scatter.freedom) + 1e-12;
    for (size_t i = 0; runs->were_zeroed_anew && i < runs->readings.count; i++) {
        runs->readings.items[i].value -= zeros[runs->readings.items[i].run];
    }
    tally_stations(runs, NEW_ARRAY(arena, double, runs->runs));
}

void runs_arrange(Arena *arena, Runs *runs, bool are_numbered)
{
    sort_readings(runs, by_position);
    merge_near_positions(runs);
    sort_readings(runs, by_position);
    size_t visit = 0;
    for (Reading *r = runs->readings.items; r < runs->readings.items + runs->readings.count; r++) {
        bool is_new = r == runs->readings.items || r->position > r[-1].position;
        if (is_new) {
            LIST_PUSH(arena, &runs->stations, (Station){.position = r->position});
        }
        visit = is_new ? 0 : visit + 1;
        r->station = runs->stations.count - 1;
        r->run = are_numbered ? r->run : visit;
        runs->runs = r->run < runs->runs ? runs->runs : r->run + 1;
    }
    sort_readings(runs, by_run);
    settle_zeros(arena, runs);
}

Points runs_means(Arena *arena, const Runs *runs)
{
    Points means = {0};
    for (const Station *s = runs->stations.items; s < runs->stations.items + runs->stations.count;
         s++) {
        if (s->values.count) {
            LIST_PUSH(arena, &means, vec3(s->position, 0, s->values.mean));
        }
    }
    return means;
}

Points runs_heights(Arena *arena, const Runs *runs, Points values)
{
    if (!runs->are_slopes) {
        return values;
    }
    Points heights = {0};
    LIST_PUSH(arena, &heights, vec3(values.items[0].x, 0, 0));
    for (size_t i = 0; i < values.count; i++) {
        size_t step_end = i + (i + 1 < values.count);
        double step = values.items[step_end].x - values.items[step_end - 1].x;
        Vec3 next =
            vec3(values.items[i].x + step, 0, heights.items[i].z + step * values.items[i].z);
        LIST_PUSH(arena, &heights, next);
    }
    return heights;
}
