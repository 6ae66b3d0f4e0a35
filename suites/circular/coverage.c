#include "suites/circular/coverage.h"

#include <math.h>

#define BIN (2 * PI / COVERAGE_BINS)

/* A gap of so many usual steps is a hole, unless it is narrower than these. */
#define STEPS_IN_HOLE 2.5
#define NARROWEST_HOLE (5 * DEG)
#define NARROWEST_SKIP (0.75 * DEG)
enum { FEWEST_WITHIN = 3 };

static size_t bin_of(double angle)
{
    return (size_t)((angle + 4 * PI + BIN / 2) / BIN) % COVERAGE_BINS;
}

Coverage coverage_of(Arena *arena, const Path *path, Way way)
{
    Coverage coverage = {0};
    for (const Sample *s = path->samples.items; s < path->samples.items + path->samples.count;
         s++) {
        if (s->way == way) {
            coverage.is_met[bin_of(s->angle)] = true;
        }
    }
    Numbers gaps = {0};
    for (size_t i = 0, last = 0; i < (size_t)2 * COVERAGE_BINS;
         i++) { /* the first turn only finds the last reading */
        if (coverage.is_met[i % COVERAGE_BINS] && i >= COVERAGE_BINS) {
            LIST_PUSH(arena, &gaps, BIN * (double)(i - last));
        }
        last = coverage.is_met[i % COVERAGE_BINS] ? i : last;
    }
    coverage.step = gaps.count ? median_in_place(gaps.items, gaps.count) : NAN;
    for (size_t i = 0; i < gaps.count; i++) {
        double gap = gaps.items[i] < WIDEST_STEP ? gaps.items[i] : 0;
        coverage.reach += gap;
        coverage.arc += gap < fmax(STEPS_IN_HOLE * coverage.step, NARROWEST_HOLE) ? gap : 0;
    }
    return coverage;
}

static size_t readings_in(const Coverage *coverage, double from, double sign, double length,
                          double *widest_gap)
{
    size_t count = 0;
    double gap = 0;
    for (long i = 0; i <= lround(length / BIN); i++) {
        bool is_met = coverage->is_met[bin_of(from + sign * BIN * (double)i)];
        count += is_met;
        gap = is_met ? 0 : gap + BIN;
        *widest_gap = fmax(*widest_gap, gap);
    }
    return count;
}

bool coverage_skips(const Coverage *coverage, double from, double sign, double length)
{
    double widest = 0;
    double end = from + sign * length;
    size_t within = readings_in(coverage, from, sign, length, &widest);
    bool is_passed = readings_in(coverage, end, sign, WIDEST_STEP, &(double){0}) &&
                     readings_in(coverage, end, -sign, length + WIDEST_STEP, &(double){0});
    return is_passed && (within < FEWEST_WITHIN ||
                         widest > fmax(STEPS_IN_HOLE * coverage->step, NARROWEST_SKIP));
}
