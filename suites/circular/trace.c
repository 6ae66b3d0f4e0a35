#include "suites/circular/trace.h"

#include "suites/circular/passes.h"

/* What is shorter only touches the circle. */
#define SHORTEST_PASS (70 * DEG)
/* A lead-in or lead-out lies within this of a pass's end. */
#define LEAD (30 * DEG)
/* A corner is rounded over about this angle, and a tangent arc hides for at most that one. */
#define CORNER (0.3 * DEG)
#define LONGEST_HIDDEN (10 * DEG)
/* No lead is as gentle as this slope, over a STRETCH. */
#define GENTLEST_LEAD 0.002
/* An axis may still be gathering speed so far into an overshoot. */
#define SETTLING (30 * DEG)

/* Where the path has slipped and runs on beside the circle, that is no lead. Looks outwards from
 * `inside`, and returns the last sample of such a stretch, or else `inside`. */
static size_t end_of_slip(const Polar *polar, const Pass *pass, size_t inside, int outwards)
{
    size_t end = inside;
    size_t from = inside + (size_t)outwards;
    for (size_t i = from;
         i < polar->count && fabs(polar->off[i]) < ring_widest_reach(polar->ring.radius);
         i += (size_t)outwards) {
        double along = outwards * ahead(polar, pass, from, i);
        if (along < -TURNED_BACK || (is_on(polar, i) && (i < pass->first || i > pass->last))) {
            break;
        }
        bool is_level =
            fabs(polar->off[i] - polar->off[from]) < GENTLEST_LEAD * along * polar->ring.radius;
        end = along >= STRETCH && is_level ? i : end;
        from = along >= STRETCH ? i : from;
    }
    return end;
}

/* Moves the end that `outwards` (1 or -1) leads to in from its lead, and returns the angle to cut
 * from there. A tangent arc leaves the circle as the square of the angle, which tells how long
 * before it shows it began. */
static double cut_lead(const Polar *polar, Pass *pass, int outwards, const Tally *core)
{
    size_t *end = outwards > 0 ? &pass->last : &pass->first;
    size_t beyond = *end + (size_t)outwards;
    if (beyond >= polar->count || is_on(polar, beyond)) {
        return 0;
    }
    double slack = tally_range(core) / 4;
    size_t inside = *end;
    while (polar->off[inside] > core->high + slack || polar->off[inside] < core->low - slack) {
        inside -= (size_t)outwards;
    }
    *end = end_of_slip(polar, pass, inside, outwards);
    double hidden = sqrt(tally_range(core) + slack);
    double shown = sqrt(fmax(polar->off[beyond] - core->low, core->high - polar->off[beyond]));
    double leaving = fabs(polar->turned[beyond] - polar->turned[inside]);
    double before =
        shown > hidden ? fmin(leaving * hidden / (shown - hidden), LONGEST_HIDDEN) : LONGEST_HIDDEN;
    return CORNER + (*end == inside ? before : 0);
}

/* Angles from a pass's first sample. */
typedef struct {
    double from, to; /* without its leads; NaN if it is too short */
    double spare;    /* what exceeds whole turns, at each end of that */
} Part;

static Part part_of(const Polar *polar, Pass *pass)
{
    double sweep = ahead(polar, pass, pass->first, pass->last);
    Tally core = {0};
    for (size_t i = pass->first; i <= pass->last; i++) {
        double along = ahead(polar, pass, pass->first, i);
        if (along >= LEAD && along <= sweep - LEAD) {
            tally_add(&core, polar->off[i]);
        }
    }
    if (sweep < SHORTEST_PASS || !core.count) {
        return (Part){NAN, NAN, NAN};
    }
    Part part = {.from = cut_lead(polar, pass, -1, &core)};
    double lead_out = cut_lead(polar, pass, 1, &core);
    part.to = ahead(polar, pass, pass->first, pass->last) - lead_out;
    double turns = floor((part.to - part.from + NEARLY_WHOLE) / (2 * PI));
    part.spare = turns > 0 ? fmax(part.to - part.from - 2 * PI * turns, 0) / 2 : 0;
    return part;
}

typedef struct {
    Flats points;
    Tally kept, all; /* the departures of those, and with the overshoots' too */
} Harvest;

/* A sample that has not moved on is a dwell. */
static void add_pass(Arena *arena, Trace trace, const Polar *polar, Pass *pass, Harvest *harvest,
                     Path *path)
{
    Part part = part_of(polar, pass);
    double farthest = -INFINITY;
    if (isnan(part.spare)) {
        return;
    }
    path_start_pass(arena, path);
    for (size_t i = pass->first; i <= pass->last; i++) {
        double along = ahead(polar, pass, pass->first, i);
        double inside = fmin(along - part.from, part.to - along);
        if (inside >= part.spare && (along > farthest || !is_on(polar, i))) {
            LIST_PUSH(arena, &harvest->points, (Flat){trace.u[i], trace.v[i]});
            LIST_PUSH(arena, &path->samples, (Sample){.way = pass->sign > 0 ? CCW : CW});
            tally_add(&harvest->kept, polar->off[i]);
        }
        if (inside >= fmin(part.spare, SETTLING)) {
            tally_add(&harvest->all, polar->off[i]);
        }
        farthest = is_on(polar, i) ? fmax(farthest, along) : farthest;
    }
}

bool trace_to_path(Arena *arena, Trace trace, double radius, Path *path, TraceRest *rest,
                   Error *error)
{
    Ring ring;
    if (!ring_find(arena, trace, radius, &ring, error)) {
        return false;
    }
    Polar polar = polar_of(arena, trace, &ring);
    Passes passes = passes_of(arena, &polar);
    Harvest harvest = {0};
    *path = (Path){0};
    for (size_t i = 0; i < passes.count; i++) {
        add_pass(arena, trace, &polar, &passes.items[i], &harvest, path);
    }
    if (harvest.points.count < 3) {
        return FAIL(error, NOWHERE,
                    "the trace follows its circle for less than 70° at a time; record whole turns, "
                    "in order of time and with a sample every degree or closer");
    }
    ring_refine(&ring, harvest.points.items, harvest.points.count);
    *rest = (TraceRest){ring.centre, tally_range(&harvest.kept), tally_range(&harvest.all)};
    path->samples.count = 0; /* each is now written again, about the final centre */
    for (size_t i = 0; i < harvest.points.count; i++) {
        Flat p = harvest.points.items[i];
        path_add(arena, path, atan2(p.y - ring.centre.y, p.x - ring.centre.x),
                 ring_departure(&ring, p) + ring.radius - radius, path->samples.items[i].way);
    }
    return true;
}
