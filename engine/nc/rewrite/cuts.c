/* Straight moves, and arcs that become chords: splitting, take-up blocks and feed rates. */
#include "engine/base/units.h"
#include "engine/nc/rewrite/commands.h"

/* Under G41 and G42, a line of length L may be bent aside by L * L over this many mm. */
#define GENTLE_BEND 10.0
/* The share by which a speed may be off before its F is changed. */
#define SAME_SPEED 0.005
#define SAMPLE_ANGLE (15 * DEG)

typedef struct {
    double start, end; /* fractions of the move */
    Position target;
    Shot shot;
    Position take_up; /* the command that it starts from */
    Sides sides;
    Vec3 miss;
    double error;   /* the largest, across the path */
    bool settles;   /* it starts outside the tolerance and ends inside */
    double allowed; /* more than the tolerance where the ends themselves miss by too much */
} Chord;

typedef struct {
    Rewriter *rewriter;
    const Mapping *machine; /* on which errors are measured */
    bool is_cut, splits, takes_up;
    double pieces;   /* that the whole move needs at least */
    double turn;     /* of the rotary axis that turns most */
    double minutes;  /* for the whole move if each piece needs its own F; else 0 */
    bool keeps_time; /* F is the speed of X, Y and Z, which the correction of a turn changes */
    Vec3 direction;  /* of a straight move */
} Cut;

static double degrees_between(const Position *from, const Position *to)
{
    return vec_length(vec3(to->a - from->a, to->b - from->b, to->c - from->c)) / DEG;
}

static Vec3 across(Vec3 error, Vec3 direction)
{
    return vec_sub(error, vec_scale(direction, vec_dot(error, direction)));
}

/* The error across the path, `part` of the way along a chord. */
static Vec3 error_at(const Cut *cut, const Chord *chord, double part)
{
    const Rewriter *rewriter = cut->rewriter;
    Vec3 direction = cut->direction;
    Position target = rewriter_point(rewriter, chord->start + part * (chord->end - chord->start),
                                     rewriter->move->kind == MOVE_ARC ? &direction : NULL);
    Position command = position_between(&chord->take_up, &chord->shot.command, part);
    return across(rewriter_miss(rewriter, cut->machine, &target, &command, chord->sides),
                  direction);
}

/* The largest error on a stretch without kinks, from the parabola through three of its points. */
static double largest_between(Vec3 start, Vec3 middle, Vec3 end)
{
    Vec3 bulge = vec_sub(middle, vec_between(start, end, 0.5));
    double largest = fmax(vec_dot(start, start), vec_dot(end, end));
    for (int i = 1; i < 8 && vec_dot(bulge, bulge) > 1e-14; i++) {
        Vec3 error =
            vec_add(vec_between(start, end, i / 8.0), vec_scale(bulge, i * (8 - i) / 16.0));
        largest = fmax(largest, vec_dot(error, error));
    }
    return sqrt(largest);
}

/* The part of a chord from one sample to the next. Where it makes many turns, pairs of them are
 * skipped, so that the samples and their midpoints still meet every angle. */
static double sample_stride(double turn)
{
    return turn > 0 ? (SAMPLE_ANGLE + 4 * PI * floor(turn / (400 * PI))) / turn : 1;
}

static void measure(const Cut *cut, Chord *chord)
{
    const Rewriter *rewriter = cut->rewriter;
    const Mapping *mapping = cut->machine;
    double tolerance = rewriter->options->tolerance;
    Vec3 before = error_at(cut, chord, 0);
    Vec3 last = rewriter->move->kind == MOVE_ARC ? error_at(cut, chord, 1)
                                                 : across(chord->miss, cut->direction);
    /* The margin covers what the parabolas leave out. */
    chord->allowed =
        fmax(0.99 * tolerance, fmax(vec_length(before), vec_length(last)) + 0.4 * tolerance);
    chord->settles = vec_length(before) > tolerance && vec_length(last) < tolerance;
    double stride = sample_stride(cut->turn * (chord->end - chord->start));
    for (double part = 0; part < 1 && !(cut->splits && chord->error > 4 * chord->allowed);) {
        double next =
            fmin(part + stride, mapping->next_kink
                                    ? mapping->next_kink(mapping->context, chord->take_up.xyz,
                                                         chord->shot.command.xyz, part)
                                    : 1);
        Vec3 after = next < 1 ? error_at(cut, chord, next) : last;
        chord->error = fmax(
            chord->error, largest_between(before, error_at(cut, chord, (part + next) / 2), after));
        before = after;
        part = next;
    }
}

/* The same for a chord that is already chosen, on the machine as it really is. */
static double actual_error(Cut cut, Chord chord)
{
    cut.machine = cut.rewriter->mapping->actual;
    cut.splits = false;
    chord.miss =
        rewriter_miss(cut.rewriter, cut.machine, &chord.target, &chord.shot.command, chord.sides);
    chord.error = 0;
    measure(&cut, &chord);
    return chord.error;
}

/* A step of backlash in a short line is a corner that an offset cutter cannot enter, and the
 * control would stop there. The step is spread over the lines that follow instead. */
static void ease_corner(const Rewriter *rewriter, Position *command)
{
    Axes plane = plane_axes(plane_of(rewriter->now->state->modes.plane));
    Vec3 way = vec_sub(rewriter->to.xyz, rewriter->from.xyz);
    double square = 0;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        square += plane & AXIS_BIT(k) ? way.at[k] * way.at[k] : 0;
    }
    double most = fmax(square / GENTLE_BEND, rewriter->grid.step.xyz.x);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        double straight = rewriter->command.at[k] + way.at[k];
        double bend = command->at[k] - straight;
        if (plane & ~rewriter->locked & AXIS_BIT(k) && fabs(bend) > most) {
            command->at[k] = grid_snap(&rewriter->grid, k, straight + copysign(most, bend));
        }
    }
}

static bool plan_chord(const Cut *cut, double start, double end, Chord *chord)
{
    const Rewriter *rewriter = cut->rewriter;
    chord->start = start;
    chord->end = end;
    chord->target = rewriter_point(rewriter, end, NULL);
    chord->take_up = rewriter->command;
    chord->error = chord->allowed = 0;
    chord->settles = false;
    Aim aim = rewriter_aim_for(rewriter, &chord->target);
    if (!rewriter_shoot(rewriter, &aim, &chord->shot)) {
        return false;
    }
    if (rewriter->move->cutter_offset && rewriter->may_split && rewriter->mapping->deviation) {
        ease_corner(rewriter, &chord->shot.command);
    }
    chord->sides = rewriter_sides_after(rewriter, rewriter->command.xyz, chord->shot.command.xyz,
                                        rewriter->move->known_before);
    chord->miss =
        rewriter_miss(rewriter, cut->machine, &chord->target, &chord->shot.command, chord->sides);
    if (cut->takes_up && chord->sides != rewriter->sides) {
        chord->take_up = rewriter_take_up(rewriter, &chord->shot.command, chord->sides);
    }
    if (cut->is_cut && rewriter->may_split) {
        measure(cut, chord);
    }
    return true;
}

/* Divides what is left of the move evenly, into more and more parts until the first one is true. */
static bool next_chord(const Cut *cut, double start, Chord *chord)
{
    const Rewriter *rewriter = cut->rewriter;
    double pieces = cut->pieces > 1 ? fmax(1, ceil(cut->pieces * (1 - start) - 1e-6)) : 1;
    for (;;) {
        if (!rewriter_has_room(rewriter, pieces) ||
            !plan_chord(cut, start, pieces == 1 ? 1 : start + (1 - start) / pieces, chord)) {
            return false;
        }
        double length = chord->settles && cut->takes_up && !(rewriter->locked & LINEAR_AXES)
                            ? vec_distance(rewriter->command.xyz, chord->shot.command.xyz)
                            : 0;
        if (cut->splits && length > 2 * SETTLING_LENGTH) {
            pieces = ceil(pieces * length / SETTLING_LENGTH);
            continue;
        }
        if (!cut->splits || chord->error <= chord->allowed) {
            return true;
        }
        pieces = fmax(pieces + 1, ceil(pieces * sqrt(chord->error / chord->allowed)));
    }
}

/* The speed that takes the piece `minutes`. With no linear move, it is in degrees per minute. */
static void add_speed(Rewriter *rewriter, Piece *piece, const Position *from, double minutes)
{
    const Position *to = &rewriter->command;
    double feed = rewriter->now->state->feed;
    double distance = vec_distance(from->xyz, to->xyz);
    double speed =
        (distance > NO_MOVE ? distance / rewriter->unit : degrees_between(from, to)) / minutes;
    bool differs = fabs(speed / feed - 1) > SAME_SPEED;
    if (differs || rewriter->feed_changed) {
        piece_add_feed(piece, differs ? speed : feed);
    }
    rewriter->feed_changed = differs;
}

static bool write_piece(const Cut *cut, const Position *command, Axes named, double share,
                        bool last)
{
    Rewriter *rewriter = cut->rewriter;
    const Move *move = rewriter->move;
    double feed = rewriter->now->state->feed;
    Position from = rewriter->command;
    Piece piece;
    piece.count = 0;
    piece.last = last;
    piece.motion = move->kind == MOVE_ARC ? FEED : NO_CODE;
    piece.replaces = move->kind == MOVE_ARC ? rewriter_arc_words(rewriter) : 0;
    rewriter_add_axes(rewriter, &piece, command, named);
    if (cut->keeps_time) {
        add_speed(rewriter, &piece, &from, share * cut->minutes);
    } else if (cut->minutes > 0 && (share < 1 || move->kind == MOVE_ARC)) {
        rewriter_add_inverse_time(rewriter, &piece, share * cut->minutes);
    }
    piece.last = last && !rewriter->feed_changed;
    if (!rewriter_write(rewriter, &piece)) {
        return false;
    }
    if (!last || !rewriter->feed_changed) {
        return true;
    }
    Piece restore = {.motion = NO_CODE, .last = true};
    piece_add_feed(&restore, feed);
    rewriter->feed_changed = false;
    return rewriter_write(rewriter, &restore);
}

static bool write_chord(const Cut *cut, const Chord *chord)
{
    Rewriter *rewriter = cut->rewriter;
    const Move *move = rewriter->move;
    double share = chord->end - chord->start;
    double taken = vec_distance(rewriter->command.xyz, chord->take_up.xyz);
    if (taken > NO_MOVE && axes_moved(&chord->take_up, &chord->shot.command)) {
        /* Under G93 the take-up borrows its time from the chord. */
        double at_speed =
            share * taken / vec_distance(rewriter->command.xyz, chord->shot.command.xyz);
        double borrowed =
            cut->minutes > 0
                ? fmin(share / 2, fmax(at_speed, 1 / (FASTEST_INVERSE_TIME * cut->minutes)))
                : 0;
        if (!write_piece(cut, &chord->take_up, 0, borrowed, false)) {
            return false;
        }
        share -= borrowed;
        rewriter->summary->take_ups++;
    }
    rewriter_stray(rewriter, chord->error);
    if (rewriter->mapping->actual && cut->is_cut && rewriter->may_split) {
        rewriter_stray_actually(rewriter, actual_error(*cut, *chord));
    }
    rewriter_arrive(rewriter, &chord->target, &chord->shot, chord->sides, chord->miss);
    return write_piece(cut, &chord->shot.command,
                       move->named | (move->kind == MOVE_ARC ? plane_axes(move->arc.plane) : 0),
                       share, chord->end == 1);
}

/* Rounding uses up part of the tolerance, and the chords get the rest. */
static double least_pieces(const Rewriter *rewriter)
{
    const RewriteOptions *options = rewriter->options;
    const Move *move = rewriter->move;
    double length = move->kind == MOVE_ARC ? arc_length(&move->arc)
                                           : vec_distance(move->from.xyz, move->to.xyz);
    double pieces = isnan(options->max_segment) ? 1 : length / options->max_segment;
    if (move->kind == MOVE_ARC) {
        double sagitta = fmax(0.99 * options->tolerance - 0.6 * rewriter->grid.step.xyz.x,
                              0.4 * options->tolerance);
        double angle =
            2 * acos(fmax(0.5, 1 - sagitta / fmax(move->arc.start_radius, move->arc.end_radius)));
        pieces = fmax(pieces, fabs(move->arc.sweep) / angle);
    }
    return fmax(1, ceil(pieces - 1e-9));
}

static bool plan_feed(Cut *cut)
{
    Rewriter *rewriter = cut->rewriter;
    const MachineState *state = rewriter->now->state;
    const Move *move = rewriter->move;
    if (cut->is_cut && state->modes.feed_mode == 930) {
        return rewriter_minutes(rewriter, &cut->minutes);
    }
    if (cut->is_cut && cut->turn > 0 && move->kind == MOVE_LINE && rewriter->may_split &&
        traits_of(&state->setup)->feed_is_linear && state->modes.feed_mode == 940 &&
        state->feed > 0) {
        Axes moved = axes_moved(&move->from, &move->to);
        double way = moved & LINEAR_AXES
                         ? vec_distance(move->from.xyz, move->to.xyz) / rewriter->unit
                         : degrees_between(&move->from, &move->to);
        cut->keeps_time = !(moved & LINEAR_AXES) || moved & rewriter->mapping->reads;
        cut->minutes = cut->keeps_time ? way / state->feed : 0;
    }
    return true;
}

bool rewrite_as_lines(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    const RewriteOptions *options = rewriter->options;
    Cut cut = {.rewriter = rewriter,
               .machine = rewriter->mapping,
               .is_cut = move->motion > RAPID,
               .pieces = 1};
    for (int k = AXIS_A; move->named & ROTARY_AXES && k < AXIS_COUNT; k++) {
        cut.turn = fmax(cut.turn, fabs(move->to.at[k] - move->from.at[k]));
    }
    if (cut.turn == 0) {
        rewriter_point(rewriter, 0, &cut.direction);
    }
    if (cut.is_cut && rewriter->may_split && !move->cutter_offset) {
        cut.splits = !options->fixed_pieces;
        cut.takes_up = options->take_up && rewriter->mapping->deviation;
        cut.pieces = cut.splits ? least_pieces(rewriter) : (double)options->fixed_pieces;
    }
    if (!plan_feed(&cut)) {
        return false;
    }
    Chord chord;
    for (chord.end = 0; chord.end < 1;) {
        if (!next_chord(&cut, chord.end, &chord) || !write_chord(&cut, &chord)) {
            return false;
        }
    }
    if (cut.turn > PI + NO_MOVE && !move->incremental && rewriter->writer.pieces > 1) {
        occur(&rewriter->summary->long_turns, rewriter);
    }
    return true;
}
