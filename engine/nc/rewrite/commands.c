#include "engine/nc/rewrite/commands.h"

#include "engine/base/capacity.h"
#include "engine/base/units.h"
#include "engine/nc/control/frames.h"

/* Finer than any rotary axis counts, and the decimals with which an angle passes through. */
#define FINEST_ANGLE 1e-5
#define PASSING_STEP ((Step){1, 6})

static bool find_work_origin(Rewriter *rewriter)
{
    const MachineState *state = rewriter->now->state;
    if (!rewriter->work_frame.chosen) {
        rewriter->work_frame.chosen = true;
        rewriter->work_frame.system = state->modes.work;
        rewriter->work_frame.offset_writes = state->offset_writes;
        rewriter->work_frame.preset_blind = state->preset_blind;
        rewriter->work_frame.moved = frames_origin_moved(state, state->modes.work);
    }
    Vec3 moved = vec_sub(frames_origin_moved(state, rewriter->work_frame.system),
                         rewriter->work_frame.moved);
    if (state->offset_writes != rewriter->work_frame.offset_writes ||
        state->preset_blind != rewriter->work_frame.preset_blind) {
        return REFUSE(rewriter, "G10 or G92 has moved the origin that the workpiece was measured "
                                "from; keep one origin throughout the program");
    }
    Vec3 first = vec3(0, 0, 0);
    Vec3 now = first;
    if (state->modes.work != rewriter->work_frame.system &&
        !(frames_work_origin(state, rewriter->work_frame.system, &first, rewriter->error) &&
          frames_work_origin(state, state->modes.work, &now, rewriter->error))) {
        return REFUSE(rewriter, "the program uses two work offsets, and %s", rewriter->error->text);
    }
    rewriter->origin = vec_add(vec_add(vec_sub(now, first), moved),
                               vec_add(state->modes.local, state->modes.preset));
    return true;
}

static bool find_origin(Rewriter *rewriter)
{
    const MachineState *state = rewriter->now->state;
    MappingFrame frame = rewriter->mapping->frame;
    if (rewriter->origin_stamp == state->frame_changes + 1 || frame == FRAME_ANY) {
        return true;
    }
    rewriter->origin_stamp = state->frame_changes + 1;
    if (frame == FRAME_WORK) {
        return find_work_origin(rewriter);
    }
    return frames_machine_origin(state, &rewriter->origin, rewriter->error) ||
           error_locate(rewriter->error, rewriter->now->block->line.place);
}

static Step step_of(double size)
{
    Step step = {0, 0};
    while (step.decimals < 9 && (size < 0.999 || fabs(size - round(size)) > 1e-6)) {
        size *= 10;
        step.decimals++;
    }
    step.units = llround(fmax(size, 1));
    return step;
}

static double size_of(Step step)
{
    return (double)step.units / pow(10, step.decimals);
}

static void set_steps(Rewriter *rewriter, double unit)
{
    const RewriteOptions *options = rewriter->options;
    double resolution = options->resolution;
    rewriter->whole_increments = false;
    if (rewriter->move->incremental && rewriter_traits(rewriter)->counts_increments) {
        double increments = resolution / options->setup.increment;
        rewriter->whole_increments = !options->resolution_given;
        if (rewriter->whole_increments) {
            resolution = options->setup.increment * ceil(increments - 1e-6);
        } else if (fabs(increments - fmax(1, round(increments))) > 1e-6) {
            occur(&rewriter->summary->too_fine, rewriter);
        }
    }
    if (unit == rewriter->unit && resolution == rewriter->resolution) {
        return;
    }
    rewriter->unit = unit;
    rewriter->resolution = resolution;
    rewriter->steps[0] = step_of(unit == INCH ? resolution / 10 : resolution);
    rewriter->steps[1] = step_of(fmax(resolution, FINEST_ANGLE));
    for (int k = 0; k < AXIS_COUNT; k++) {
        rewriter->grid.step.at[k] = k < LINEAR_COUNT ? unit * size_of(rewriter->steps[0])
                                                     : DEG * size_of(rewriter->steps[1]);
    }
}

static bool check_rotary_axes(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    const Mapping *mapping = rewriter->mapping;
    for (int k = AXIS_A; move->named & ROTARY_AXES && k < AXIS_COUNT; k++) {
        bool turns = move->named & AXIS_BIT(k) &&
                     block_word(rewriter->now->block, AXIS_LETTERS[k])->value != 0;
        if (turns && mapping->refuses & AXIS_BIT(k)) {
            return REFUSE(rewriter,
                          "the program turns %c, which this compensation does not allow for; check "
                          "`kinematics`, or post the program without %c",
                          AXIS_LETTERS[k], AXIS_LETTERS[k]);
        }
        if (turns && mapping->reads & ~move->known_after & AXIS_BIT(k)) {
            return REFUSE(rewriter,
                          "%c turns from an angle that is not known; move it under G90 first",
                          AXIS_LETTERS[k]);
        }
    }
    Axes lost = mapping->reads & ~move->known_after & rewriter->turned;
    if (lost) {
        return REFUSE(rewriter,
                      "the angle of %c is not known after G53, G91 or a skippable block; move it "
                      "under G90 first",
                      lost & AXIS_BIT(AXIS_B) ? 'B' : 'C');
    }
    if (move->cutter_offset && move->motion > RAPID &&
        mapping->reads & axes_moved(&move->from, &move->to)) {
        return REFUSE(rewriter, "a rotary axis turns under G41 or G42, where a cut cannot be "
                                "split; post it without cutter compensation");
    }
    if (mapping->reads & ~move->known_after) {
        occur(&rewriter->summary->assumed_zero, rewriter);
    }
    return true;
}

bool rewriter_prepare(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    const Modes *modes = &rewriter->now->state->modes;
    if (!find_origin(rewriter) || !check_rotary_axes(rewriter)) {
        return false;
    }
    set_steps(rewriter, modes->unit);
    rewriter->has_strayed = false;
    rewriter->from = move->from;
    rewriter->to = move->to;
    rewriter->from.xyz = vec_add(move->from.xyz, rewriter->origin);
    rewriter->to.xyz = vec_add(move->to.xyz, rewriter->origin);
    for (int k = 0; k < AXIS_COUNT; k++) {
        double skew = k < LINEAR_COUNT ? rewriter->skew.at[k] : 0;
        rewriter->command.at[k] = rewriter->from.at[k] + rewriter->offset.at[k] + skew;
        rewriter->grid.zero.at[k] = move->incremental  ? rewriter->command.at[k]
                                    : k < LINEAR_COUNT ? rewriter->origin.at[k] + skew
                                                       : 0;
    }
    Axes doubtful = move->incremental ? 0 : move->unsure;
    rewriter->locked = (~move->known_after & ROTARY_AXES) | (doubtful & ~move->named);
    rewriter->may_split = !(move->named & (~move->known_before | doubtful));
    Axes plane = plane_axes(plane_of(modes->plane));
    if (move->cutter_offset && move->kind == MOVE_LINE &&
        !(plane &
          (axes_moved(&move->from, &move->to) | ~move->known_before | (doubtful & move->named)))) {
        rewriter->locked |= plane; /* the control would take any motion in the plane for a corner */
    }
    return true;
}

static Position point_on_arc(const Rewriter *rewriter, double fraction, Vec3 *direction)
{
    Position point = position_between(&rewriter->from, &rewriter->to, fraction);
    point.xyz = vec_add(arc_point(&rewriter->move->arc, fraction, direction), rewriter->origin);
    return fraction == 1 ? rewriter->to : point;
}

Position rewriter_point(const Rewriter *rewriter, double fraction, Vec3 *direction)
{
    if (rewriter->move->kind == MOVE_ARC) {
        return point_on_arc(rewriter, fraction, direction);
    }
    if (direction) {
        Vec3 way = vec_sub(rewriter->to.xyz, rewriter->from.xyz);
        double length = vec_length(way);
        *direction = vec_scale(way, length > NO_MOVE ? 1 / length : 0);
    }
    return fraction == 1 ? rewriter->to
                         : position_between(&rewriter->from, &rewriter->to, fraction);
}

Aim rewriter_aim_for(const Rewriter *rewriter, const Position *target)
{
    const Move *move = rewriter->move;
    Axes moving = axes_moved(&move->from, &move->to) |
                  (move->kind == MOVE_ARC ? plane_axes(move->arc.plane) : 0);
    return (Aim){.target = *target,
                 .previous = &rewriter->command,
                 .continuing = move->known_before,
                 .locked = rewriter->locked,
                 .resting = rewriter->options->fixed_pieces ? 0 : move->known_before & ~moving,
                 .rest_error = rewriter->options->tolerance / 2,
                 .sides = rewriter->sides,
                 .grid = &rewriter->grid};
}

bool rewriter_shoot(const Rewriter *rewriter, const Aim *aim, Shot *shot)
{
    const Mapping *mapping = rewriter->mapping;
    *shot = (Shot){.command = aim->target};
    if (!mapping->aim(mapping->context, aim, shot, rewriter->error)) {
        return error_locate(rewriter->error, rewriter->now->block->line.place);
    }
    for (int k = 0; k < AXIS_COUNT; k++) {
        double *value = &shot->command.at[k];
        /* A rotary axis that is not corrected ends exactly where the program put it. */
        bool passes = k >= AXIS_A && !rewriter->whole_increments &&
                      !(mapping->writes & AXIS_BIT(k)) &&
                      fabs(*value - rewriter->to.at[k]) < NO_MOVE;
        *value = aim->locked & AXIS_BIT(k) ? aim->previous->at[k]
                 : passes                  ? *value
                                           : grid_snap(&rewriter->grid, k, *value);
    }
    return fabs(shot->command.xyz.x) + fabs(shot->command.xyz.y) + fabs(shot->command.xyz.z) <
               1e7 ||
           REFUSE(rewriter, "the corrected position is beyond any machine's travel; check the "
                            "measurements and the offsets");
}

Vec3 rewriter_miss(const Rewriter *rewriter, const Mapping *mapping, const Position *target,
                   const Position *command, Sides sides)
{
    if (mapping->deviation) {
        return vec_add(vec_sub(command->xyz, target->xyz),
                       mapping->deviation(mapping->context, command->xyz, sides));
    }
    /* The right place for X, Y and Z depends on where the rotary axes really stand. */
    Aim aim = rewriter_aim_for(rewriter, target);
    aim.previous = command;
    aim.locked = aim.continuing = ROTARY_AXES;
    Shot ideal = {.command = *target};
    Error ignored;
    mapping->aim(mapping->context, &aim, &ideal, &ignored);
    return vec_sub(command->xyz, ideal.command.xyz);
}

Position rewriter_take_up(const Rewriter *rewriter, const Position *command, Sides sides)
{
    const Mapping *mapping = rewriter->mapping;
    Position take_up = rewriter->command;
    Vec3 from = take_up.xyz;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        if ((sides ^ rewriter->sides) & AXIS_BIT(k)) {
            double backlash =
                mapping->deviation(mapping->context, from, rewriter->sides).at[k] -
                mapping->deviation(mapping->context, from, rewriter->sides ^ AXIS_BIT(k)).at[k];
            double way = command->at[k] - from.at[k];
            double part = (grid_snap(&rewriter->grid, k, from.at[k] + backlash) - from.at[k]) / way;
            take_up.at[k] +=
                fabs(backlash) < rewriter->grid.step.at[k] / 2 ? 0 : way * fmax(0, fmin(part, 1));
        }
    }
    return take_up;
}

bool rewriter_minutes(const Rewriter *rewriter, double *minutes)
{
    const Move *move = rewriter->move;
    const Traits *traits = rewriter_traits(rewriter);
    ArcTiming timing = move->kind == MOVE_ARC ? traits->arc_timing : TIMED_WHOLE;
    *minutes = (timing == TIMED_BY_RADIUS ? fabs(move->arc.sweep) : 1) / rewriter->now->state->feed;
    return timing != TIMING_UNKNOWN || REFUSE(rewriter,
                                              "how a %s control times an arc under G93 is not "
                                              "known here; post the arc under G94, or as lines",
                                              traits->name);
}

bool rewriter_has_room(const Rewriter *rewriter, double pieces)
{
    return pieces <= (double)MAX_PROGRAM_BLOCKS - (double)rewriter->writer.blocks ||
           REFUSE(rewriter, "splitting this move would pass the limit of 100 million blocks; raise "
                            "`tolerance` or `max_segment`");
}

void rewriter_add_word(const Rewriter *rewriter, Piece *piece, char letter, double value)
{
    bool rotary = letter <= 'C';
    double steps = value / rewriter->grid.step.at[rotary ? AXIS_A : AXIS_X];
    Step step = rewriter->steps[rotary];
    if (rotary && fabs(steps - rint(steps)) > 1e-3) {
        step = PASSING_STEP;
        steps = value / (DEG * size_of(step));
    }
    piece_add(piece, letter, llrint(steps) * step.units, step.decimals);
}

Sides rewriter_sides_after(const Rewriter *rewriter, Vec3 from, Vec3 to, Axes followed)
{
    return (sides_after(rewriter->sides, from, to) & followed) | (rewriter->sides & ~followed);
}

uint32_t rewriter_arc_words(const Rewriter *rewriter)
{
    return CENTRE_WORDS | LETTER('R') | (rewriter->now->codes->owns_p ? 0 : LETTER('P'));
}

void rewriter_add_axes(Rewriter *rewriter, Piece *piece, const Position *command, Axes named)
{
    const Move *move = rewriter->move;
    Axes moved = axes_moved(&rewriter->command, command);
    /* After blocks that may have been skipped, an axis may not be where it was last sent. */
    Axes wanted =
        (named | moved | (move->after_skippable && !move->incremental ? LINEAR_AXES : 0)) &
        ~rewriter->locked;
    for (int k = 0; wanted >> k; k++) {
        if (wanted & AXIS_BIT(k)) {
            rewriter_add_word(
                rewriter, piece, AXIS_LETTERS[k],
                command->at[k] -
                    (move->incremental ? rewriter->command : rewriter->grid.zero).at[k]);
        }
    }
    piece->replaces |= AXIS_WORDS & ~(~move->known_after >> AXIS_A &
                                      LINEAR_AXES); /* a turn from an unknown angle stays */
    rewriter->sides =
        rewriter_sides_after(rewriter, rewriter->command.xyz, command->xyz, move->known_before);
    rewriter->command = *command;
}

void rewriter_add_inverse_time(Rewriter *rewriter, Piece *piece, double minutes)
{
    piece_add_feed(piece, 1 / minutes);
    double fastest = rewriter_traits(rewriter)->fastest_inverse_time;
    if (fastest > 0 && minutes * (fastest + 1) < 1) {
        occur(&rewriter->summary->too_fast, rewriter);
    }
}

bool rewriter_write(Rewriter *rewriter, const Piece *piece)
{
    writer_piece(&rewriter->writer, rewriter->now->block, rewriter->now->codes, piece);
    return rewriter->writer.blocks <= MAX_PROGRAM_BLOCKS ||
           REFUSE(rewriter, "the output is over the limit of 100 million blocks; raise `tolerance` "
                            "or `max_segment`, or split the program");
}

void rewriter_arrive(Rewriter *rewriter, const Position *target, const Shot *shot, Sides sides,
                     Vec3 miss)
{
    RewriteSummary *summary = rewriter->summary;
    summary->iterations =
        shot->iterations > summary->iterations ? shot->iterations : summary->iterations;
    summary->tilt = shot->tilt > summary->tilt ? shot->tilt : summary->tilt;
    if (shot->compromise) {
        occur(&summary->compromises, rewriter);
    }
    rewriter_stray(rewriter, vec_length(miss));
    if (rewriter->mapping->actual) {
        miss = rewriter_miss(rewriter, rewriter->mapping->actual, target, &shot->command, sides);
        rewriter_stray_actually(rewriter, vec_length(miss));
    }
    if (rewriter->mapping->arrived) {
        rewriter->mapping->arrived(rewriter->mapping->context, target->xyz, miss,
                                   rewriter->move->kind == MOVE_HOLE);
    }
}

void rewriter_stray(Rewriter *rewriter, double error)
{
    RewriteSummary *summary = rewriter->summary;

    summary->path_error = error > summary->path_error ? error : summary->path_error;
    if (error > rewriter->options->tolerance + rewriter->grid.step.xyz.x &&
        !rewriter->has_strayed) {
        rewriter->has_strayed = true;
        occur(&summary->over_tolerance, rewriter);
        if (rewriter->locked & rewriter->move->unsure & LINEAR_AXES) {
            occur(&summary->withheld, rewriter);
        }
    }
}

void rewriter_stray_actually(Rewriter *rewriter, double error)
{
    rewriter->summary->actual_path_error = fmax(rewriter->summary->actual_path_error, error);
}
