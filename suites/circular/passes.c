#include "suites/circular/passes.h"

/* A program takes the tool at least this far from the circle, where an error may be less. */
#define DELIBERATE 0.2

Polar polar_of(Arena *arena, Trace trace, const Ring *ring)
{
    Polar polar = {*ring, trace.count, NEW_ARRAY(arena, double, trace.count),
                   NEW_ARRAY(arena, double, trace.count)};
    for (size_t i = 0; i < trace.count; i++) {
        double angle = atan2(trace.v[i] - ring->centre.y, trace.u[i] - ring->centre.x);
        polar.turned[i] =
            i ? angle + 2 * PI * round((polar.turned[i - 1] - angle) / (2 * PI)) : angle;
        polar.off[i] = ring_departure(ring, (Flat){trace.u[i], trace.v[i]});
    }
    return polar;
}

/* Follows the ring from `first` until the trace leaves it, jumps or turns back. */
static Pass follow(const Polar *polar, size_t first)
{
    Pass pass = {first, first, .sign = 0};
    size_t farthest = first;
    for (size_t i = first + 1;
         is_on(polar, i) && fabs(polar->turned[i] - polar->turned[i - 1]) < WIDEST_STEP; i++) {
        double moved = polar->turned[i] - polar->turned[first];
        pass.sign = pass.sign == 0 && fabs(moved) > TURNED_BACK ? copysign(1, moved) : pass.sign;
        if (ahead(polar, &pass, i, farthest) > TURNED_BACK) {
            pass.last = farthest;
            break;
        }
        farthest = pass.sign == 0 || ahead(polar, &pass, farthest, i) > 0 ? i : farthest;
        pass.last = i;
    }
    return pass;
}

/* A jolt or a bulge is part of the test, and must not be taken for a lead-out and a lead-in. It
 * never turns back. After a whole turn, a program may also step out and in again where it stands,
 * or go on by wide arcs. */
static bool goes_on_after_jolt(const Polar *polar, const Pass *pass, const Pass *next)
{
    double away = 0;
    double gap = 0;
    bool turns_back = false;
    for (size_t i = pass->last + 1; i <= next->first; i++) {
        away = i < next->first ? fmax(away, fabs(polar->off[i])) : away;
        turns_back |= ahead(polar, pass, pass->last, i) < gap - TURNED_BACK;
        gap = fmax(gap, ahead(polar, pass, pass->last, i));
    }
    bool was_whole = ahead(polar, pass, pass->first, pass->last) > 2 * PI - NEARLY_WHOLE;
    bool is_programmed =
        away >= DELIBERATE &&
        (next->sign == 0 ||
         (was_whole && (gap < STRETCH || away > ring_widest_reach(polar->ring.radius))));
    return away > 0 && !turns_back && gap < PI && pass->sign * next->sign >= 0 && !is_programmed;
}

Passes passes_of(Arena *arena, const Polar *polar)
{
    Passes passes = {0};
    for (size_t i = 0; i < polar->count; i++) {
        if (!is_on(polar, i)) {
            continue;
        }
        Pass pass = follow(polar, i);
        i = pass.last;
        if (passes.count && goes_on_after_jolt(polar, &passes.items[passes.count - 1], &pass)) {
            passes.items[passes.count - 1].last = pass.last;
        } else if (pass.sign != 0) {
            LIST_PUSH(arena, &passes, pass);
        }
    }
    return passes;
}
