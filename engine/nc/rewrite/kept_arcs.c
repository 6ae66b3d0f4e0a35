/* Arcs that stay arcs: whole where that is true enough, cut at quadrants under G41 or G42, and
 * otherwise cut where an axis reverses and as far as the tolerance needs. */
#include "engine/base/units.h"
#include "engine/nc/rewrite/commands.h"

enum { FEWEST_SAMPLES = 16, MOST_SAMPLES = 256 };

/* Samples this far apart, in mm, miss little of the kinks of an error table. */
#define SAMPLE_SPACING 1.0
#define DRAWN_ANGLE (10 * DEG)
/* A control may take an arc with ends this near, in mm, for a full circle. */
#define SHORTEST_ARC 0.003
/* Under G41 and G42, a quadrant is not cut off nearer to an end than this, in mm, lest the sliver
 * make a corner. */
#define SHORTEST_SLIVER 0.1

typedef struct {
    bool splits; /* as far as the tolerance needs */
    double start, end;
    Position target;
    Position from; /* the command after any take-up */
    Shot shot;
    Arc arc;
    bool straight; /* too short, or rounded too coarsely, to be written as an arc */
    bool sound;    /* the control will run it the way that is meant */
    Sides sides;
    double error;
} Bend;

/* The centre moves with the ends, and then as little more as makes both radii equal. */
static Vec3 centre_of(const Rewriter *rewriter, const Bend *bend)
{
    const Arc *nominal = &rewriter->move->arc;
    Vec3 from = bend->from.xyz;
    Vec3 to = bend->shot.command.xyz;
    Vec3 shift = vec_between(vec_sub(from, rewriter_point(rewriter, bend->start, NULL).xyz),
                             vec_sub(to, bend->target.xyz), 0.5);
    Vec3 centre = vec_add(vec_add(nominal->centre, rewriter->origin), shift);
    if (!rewriter->mapping->deviation) {
        Position middle = bend->target;
        middle.xyz = vec_add(nominal->centre, rewriter->origin);
        middle.at[nominal->plane.normal] =
            rewriter_point(rewriter, (bend->start + bend->end) / 2, NULL).at[nominal->plane.normal];
        centre =
            vec_sub(middle.xyz, rewriter_miss(rewriter, rewriter->mapping, &middle, &middle, 0));
    }
    if (fabs(plane_distance(nominal->plane, from, centre) -
             plane_distance(nominal->plane, to, centre)) > rewriter->grid.step.xyz.x) {
        centre = arc_balanced_centre(nominal->plane, from, to, centre);
    }
    return centre;
}

static Position target_at(const Rewriter *rewriter, const Bend *bend, double part, Vec3 *direction)
{
    return rewriter_point(rewriter, bend->start + part * (bend->end - bend->start), direction);
}

/* The centre of the circle through the ends and the corrected middle. */
static Vec3 centre_through_middle(const Rewriter *rewriter, const Bend *bend)
{
    Plane plane = bend->arc.plane;
    Position target = target_at(rewriter, bend, 0.5, NULL);
    Position middle = position_between(&bend->from, &bend->shot.command, 0.5);
    middle.xyz = arc_point(&bend->arc, 0.5, NULL);
    middle.xyz = vec_sub(middle.xyz,
                         rewriter_miss(rewriter, rewriter->mapping, &target, &middle, bend->sides));
    return arc_centre_through(plane, bend->from.xyz, middle.xyz, bend->shot.command.xyz);
}

static Vec3 miss_at(const Rewriter *rewriter, const Mapping *mapping, const Bend *bend, double part,
                    const Position *target)
{
    Position command = position_between(&bend->from, &bend->shot.command, part);
    command.xyz = bend->straight ? command.xyz : arc_point(&bend->arc, part, NULL);
    return rewriter_miss(rewriter, mapping, target, &command, bend->sides);
}

static double error_at(const Rewriter *rewriter, const Mapping *mapping, const Bend *bend,
                       double part)
{
    Vec3 direction;
    Position target = target_at(rewriter, bend, part, &direction);
    return vec_length(vec_cross(miss_at(rewriter, mapping, bend, part, &target), direction));
}

static double length_of(const Rewriter *rewriter, const Bend *bend)
{
    return arc_length(&rewriter->move->arc) * (bend->end - bend->start);
}

static double largest_error(const Rewriter *rewriter, const Mapping *mapping, const Bend *bend)
{
    double wanted = bend->splits ? length_of(rewriter, bend) / SAMPLE_SPACING : 0;
    int samples = (int)fmax(FEWEST_SAMPLES, fmin(wanted, MOST_SAMPLES));
    double largest = 0;
    for (int i = 1; i < samples; i++) {
        largest = fmax(largest, error_at(rewriter, mapping, bend, (double)i / samples));
    }
    return largest;
}

/* What I, J and K are measured from. */
static Vec3 centre_base(const Rewriter *rewriter, const Bend *bend)
{
    return rewriter->now->state->modes.centres == 901 ? vec_add(rewriter->origin, rewriter->skew)
                                                      : bend->from.xyz;
}

static void shape_bend(const Rewriter *rewriter, Bend *bend, Vec3 centre)
{
    const Move *move = rewriter->move;
    CommandGrid grid = rewriter->grid;
    grid.zero.xyz = centre_base(rewriter, bend);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        centre.at[k] = grid_snap(&grid, k, centre.at[k]);
    }
    Plane plane = move->arc.plane;
    double sweep = move->arc.sweep * (bend->end - bend->start);
    double span = plane_distance(plane, bend->from.xyz, bend->shot.command.xyz);
    bend->arc =
        arc_about(plane, bend->from.xyz, bend->shot.command.xyz, centre, move->motion == CLOCKWISE);
    bool same_turn = fabs(bend->arc.sweep - sweep) < PI / 4 && bend->arc.start_radius > NO_MOVE;
    double step = fmax(grid.step.xyz.x, increment_in(&rewriter->options->setup, rewriter->unit));
    bool near_ends = span < fmax(SHORTEST_ARC, 3 * step);
    bool suits = arc_suits(&bend->arc, rewriter_traits(rewriter), rewriter->unit);
    bend->straight = fabs(sweep) < PI && (near_ends || !same_turn || (bend->splits && !suits));
    bend->sound = bend->straight || (suits && same_turn && (!near_ends || span < NO_MOVE));
    bend->error = largest_error(rewriter, rewriter->mapping, bend);
}

static bool takes_up(const Rewriter *rewriter, const Bend *bend)
{
    return bend->splits && rewriter->options->take_up && rewriter->mapping->deviation;
}

static bool plan_bend(const Rewriter *rewriter, double start, double end, Bend *bend)
{
    *bend = (Bend){bend->splits, start, end, .target = rewriter_point(rewriter, end, NULL),
                   .from = rewriter->command};
    Aim aim = rewriter_aim_for(rewriter, &bend->target);
    if (!rewriter_shoot(rewriter, &aim, &bend->shot)) {
        return false;
    }
    bend->sides = sides_after(rewriter->sides, rewriter->command.xyz, bend->shot.command.xyz);
    if (takes_up(rewriter, bend)) {
        Position take_up = rewriter_take_up(rewriter, &bend->shot.command, bend->sides);
        bend->from = axes_moved(&take_up, &bend->shot.command) ? take_up : bend->from;
    }
    shape_bend(rewriter, bend, centre_of(rewriter, bend));
    return true;
}

/* Whether the bend is true enough, if need be with another radius. More than the tolerance is
 * allowed where the ends themselves miss by too much. */
static bool make_true(const Rewriter *rewriter, Bend *bend)
{
    double tolerance = rewriter->options->tolerance;
    double first = error_at(rewriter, rewriter->mapping, bend, 0);
    double last = error_at(rewriter, rewriter->mapping, bend, 1);
    double allowed = fmax(0.95 * tolerance, fmax(first, last) + 0.4 * tolerance);
    if (takes_up(rewriter, bend) && !(rewriter->locked & LINEAR_AXES) && first > tolerance &&
        last < tolerance && length_of(rewriter, bend) > 2 * SETTLING_LENGTH) {
        return false;
    }
    if (bend->error > allowed && !bend->straight) {
        Vec3 centre = centre_through_middle(rewriter, bend);
        if (!(plane_distance(bend->arc.plane, centre, bend->arc.centre) <
              bend->arc.start_radius / 4)) {
            return false;
        }
        shape_bend(rewriter, bend, centre);
    }
    return bend->sound && bend->error <= allowed;
}

static bool write_take_up(Rewriter *rewriter, const Bend *bend, Piece piece)
{
    double share =
        vec_distance(rewriter->command.xyz, bend->from.xyz) / arc_length(&rewriter->move->arc);
    double minutes = 0;
    piece.motion = FEED;
    piece.last = false;
    rewriter_add_axes(rewriter, &piece, &bend->from, 0);
    if (rewriter->now->state->modes.feed_mode == 930) {
        if (!rewriter_minutes(rewriter, &minutes)) {
            return false;
        }
        piece_add_feed(&piece, fmin(1 / (share * minutes), FASTEST_INVERSE_TIME));
    }
    rewriter->summary->take_ups++;
    return rewriter_write(rewriter, &piece);
}

static bool add_inverse_time(Rewriter *rewriter, const Bend *bend, Piece *piece)
{
    double share = bend->end - bend->start;
    double minutes;
    if (share == 1 && !bend->straight && !rewriter->writer.pieces) {
        return true;
    }
    if (!rewriter_minutes(rewriter, &minutes)) {
        return false;
    }
    /* An F that goes by the radius is the same for any part of the arc. */
    bool by_radius = rewriter_traits(rewriter)->arc_timing == TIMED_BY_RADIUS && !bend->straight;
    rewriter_add_inverse_time(
        rewriter, piece, by_radius ? minutes / fabs(rewriter->move->arc.sweep) : share * minutes);
    return true;
}

static void tell_of_points(const Rewriter *rewriter, const Bend *bend)
{
    const Mapping *mapping = rewriter->mapping;
    int parts =
        mapping->passed && !bend->straight ? (int)ceil(fabs(bend->arc.sweep) / DRAWN_ANGLE) : 0;
    for (int i = 1; i < parts; i++) {
        double part = (double)i / parts;
        Position target = target_at(rewriter, bend, part, NULL);
        mapping->passed(
            mapping->context, target.xyz,
            miss_at(rewriter, mapping->actual ? mapping->actual : mapping, bend, part, &target));
    }
}

static bool write_bend(Rewriter *rewriter, const Bend *bend)
{
    const Move *move = rewriter->move;
    Plane plane = move->arc.plane;
    Piece piece = {.motion = bend->straight ? FEED : move->motion,
                   .last = bend->end == 1,
                   .replaces = rewriter_arc_words(rewriter)};
    if (axes_moved(&rewriter->command, &bend->from) && !write_take_up(rewriter, bend, piece)) {
        return false;
    }
    tell_of_points(rewriter, bend);
    rewriter_stray(rewriter, bend->error);
    if (rewriter->mapping->actual) {
        rewriter_stray_actually(rewriter, largest_error(rewriter, rewriter->mapping->actual, bend));
    }
    rewriter_arrive(rewriter, &bend->target, &bend->shot, bend->sides,
                    rewriter_miss(rewriter, rewriter->mapping, &bend->target, &bend->shot.command,
                                  bend->sides));
    rewriter_add_axes(rewriter, &piece, &bend->shot.command, move->named | plane_axes(plane));
    Vec3 centre = vec_sub(bend->arc.centre, centre_base(rewriter, bend));
    for (int k = 0; k < LINEAR_COUNT && !bend->straight; k++) {
        if (k != plane.normal) {
            rewriter_add_word(rewriter, &piece, (char)('I' + k), centre.at[k]);
        }
    }
    return (rewriter->now->state->modes.feed_mode != 930 ||
            add_inverse_time(rewriter, bend, &piece)) &&
           rewriter_write(rewriter, &piece);
}

/* The fraction at which an axis next reverses, or 1. That is not within `margin` rad of an end. */
static double next_quadrant(const Arc *arc, double start, double margin)
{
    double sweep = fabs(arc->sweep);
    margin = fmin(margin, 30 * DEG);
    double angle = copysign(1, arc->sweep) * arc->start_angle;
    double next = (floor((angle + start * sweep + margin) / (PI / 2)) + 1) * PI / 2 - angle;
    return next > sweep - margin ? 1 : next / sweep;
}

static bool write_quadrants(Rewriter *rewriter)
{
    const Arc *arc = &rewriter->move->arc;
    double margin = fmax(2 * DEG, SHORTEST_SLIVER / arc->start_radius);
    for (Bend bend = {0}; bend.end < 1;) {
        if (!plan_bend(rewriter, bend.end, next_quadrant(arc, bend.end, margin), &bend)) {
            return false;
        }
        if (!bend.sound) {
            return REFUSE(rewriter, "once it is rounded, the control would not take this arc; use "
                                    "a finer `resolution`");
        }
        if (!write_bend(rewriter, &bend)) {
            return false;
        }
    }
    return true;
}

/* The end of the longest bend that may start here. */
static double farthest_end(const Rewriter *rewriter, double start)
{
    const Arc *arc = &rewriter->move->arc;
    if (rewriter->mapping->deviation) {
        /* Within this angle of its turning point, an axis moves by less than half a step. */
        return next_quadrant(arc, start, sqrt(rewriter->grid.step.xyz.x / arc->start_radius));
    }
    double quarters = ceil(fabs(arc->sweep) * (1 - start) / (PI / 2) - 1e-6);
    return quarters > 1 ? start + (1 - start) / quarters : 1;
}

/* Divides the way to that end evenly, into more and more parts until the first one is true. */
static bool next_bend(const Rewriter *rewriter, double start, Bend *bend)
{
    double end = farthest_end(rewriter, start);
    double shortest_count = arc_length(&rewriter->move->arc) / rewriter->options->max_segment;
    double pieces = fmax(1, ceil(shortest_count * (end - start) - 1e-6));
    for (;;) {
        if (!rewriter_has_room(rewriter, fmax(pieces, shortest_count * (1 - start))) ||
            !plan_bend(rewriter, start, pieces == 1 ? end : start + (end - start) / pieces, bend)) {
            return false;
        }
        if (make_true(rewriter, bend)) {
            return true;
        }
        pieces = ceil(1.3 * pieces);
    }
}

static bool write_true_bends(Rewriter *rewriter)
{
    for (Bend bend = {.splits = true}; bend.end < 1;) {
        if (!next_bend(rewriter, bend.end, &bend) || !write_bend(rewriter, &bend)) {
            return false;
        }
    }
    return true;
}

bool rewrite_kept_arc(Rewriter *rewriter, bool *kept)
{
    const Move *move = rewriter->move;
    const RewriteOptions *options = rewriter->options;
    *kept = true;
    if (!rewriter->mapping->deviation) {
        Bend whole = {0};
        if (!plan_bend(rewriter, 0, 1, &whole)) {
            return false;
        }
        if (whole.sound && whole.error <= options->tolerance &&
            (move->cutter_offset || !(arc_length(&move->arc) > options->max_segment))) {
            return write_bend(rewriter, &whole);
        }
    }
    *kept = move->cutter_offset || options->keep_arcs;
    return !*kept || (move->cutter_offset ? write_quadrants(rewriter) : write_true_bends(rewriter));
}
