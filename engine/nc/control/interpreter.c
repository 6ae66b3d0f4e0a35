#include "engine/nc/control/interpreter.h"

#include "engine/base/units.h"
#include "engine/nc/control/arcs_and_cycles.h"
#include "engine/nc/control/frames.h"
#include "engine/nc/control/origin_codes.h"

#include <string.h>

Interpreter interpreter_start(Arena *arena, const NcSetup *setup)
{
    MachineState state = {
        .arena = arena,
        .setup = *setup,
        .motion = NO_CODE,
        .return_mode = NO_CODE,
        .last_h = -1,
        .last_t = -1,
        .spindle_tool = -1,
        .feed = NAN,
        .modes = {.unit = setup->unit,
                  .plane = 170,
                  .distance = 900,
                  .centres = 911,
                  .feed_mode = 940,
                  .cutter = 400,
                  .work = FIRST_WORK_SYSTEM,
                  .cycle = NO_CODE},
    };
    size_t count = setup->work_offsets.count;
    state.setup.work_offsets.items =
        (WorkOffset *)arena_copy(arena, setup->work_offsets.items, count * sizeof(WorkOffset));
    state.setup.work_offsets.capacity = count;
    return (Interpreter){.state = state};
}

static bool same_modes(const Modes *a, const Modes *b)
{
    return a->unit == b->unit && a->plane == b->plane && a->distance == b->distance &&
           a->centres == b->centres && a->feed_mode == b->feed_mode && a->cutter == b->cutter &&
           a->work == b->work && a->tool == b->tool && a->cycle == b->cycle &&
           vec_distance(a->preset, b->preset) == 0;
}

/* What follows a run of skippable blocks must be right whether or not they ran. */
static bool close_skippable(Interpreter *interpreter, Error *error)
{
    MachineState *state = &interpreter->state;
    const MachineState *before = &interpreter->before_skippable;
    if (!same_modes(&state->modes, &before->modes) ||
        state->offset_writes != before->offset_writes) {
        return FAIL(
            error, interpreter->skippable_place,
            "skippable blocks from here on change a mode, an offset or a cycle, so that what "
            "follows has two meanings; take the / off them, or restore the mode in another "
            "skippable block");
    }
    state->cycle.r = state->cycle.r == before->cycle.r ? state->cycle.r : NAN;
    state->cycle.z = state->cycle.z == before->cycle.z ? state->cycle.z : NAN;
    state->cycle.q = state->cycle.q == before->cycle.q ? state->cycle.q : NAN;
    state_forget(state, ~before->known);
    state->unsure |=
        (before->unsure | axes_moved(&before->position, &state->position)) & state->known;
    interpreter->motion_in_doubt |= state->motion != before->motion &&
                                    (state->motion >= CLOCKWISE || before->motion >= CLOCKWISE);
    interpreter->after_skippable = true;
    return true;
}

static bool track_skippable(Interpreter *interpreter, const Block *block, Error *error)
{
    if (block->skip_level == interpreter->skip_level || !block->count) {
        return true;
    }
    if (interpreter->skip_level && !close_skippable(interpreter, error)) {
        return false;
    }
    interpreter->skip_level = block->skip_level;
    interpreter->before_skippable = interpreter->state;
    interpreter->skippable_place = block->line.place;
    return true;
}

static void set_cycle(MachineState *state, const Codes *codes)
{
    int cycle = codes->of[GROUP_CYCLE];
    if (cycle == CYCLE_OFF || codes->of[GROUP_MOTION] != NO_CODE) {
        state->modes.cycle = NO_CODE;
    }
    if (code_is_cycle(cycle)) {
        if (state->modes.cycle == NO_CODE) {
            state->cycle.r = state->cycle.z = state->cycle.q = NAN;
            state->cycle.begun = false;
        }
        state->modes.cycle = cycle;
    }
}

static void set_tool(MachineState *state, const Block *block, const Codes *codes)
{
    state->last_t = word_tool_number(block_word(block, 'T'), state->last_t);
    state->spindle_tool = codes->changes_tool ? state->last_t
                          : codes->names_tool ? word_tool_number(block_word(block, 'Q'), -1)
                                              : state->spindle_tool;
}

static bool set_modes(MachineState *state, const Block *block, const Codes *codes, Error *error)
{
    Modes *modes = &state->modes;
    int units = codes->of[GROUP_UNITS];
    int old_units = codes->of[GROUP_OLD_UNITS];
    modes->unit = units == NO_CODE ? modes->unit : units == 200 ? INCH : 1;
    /* Mach3 takes G70 and G71 for units, and other controls for cycles that need words. */
    if (old_units != NO_CODE &&
        (modes->unit != (old_units == 700 ? INCH : 1) ||
         block->letters & (AXIS_WORDS | CENTRE_WORDS | LETTER('L') | LETTER('P') | LETTER('Q')))) {
        return FAIL(error, block->line.place,
                    "G%d means different things on different controls; use G20 or G21 for units, "
                    "and post hole patterns as single holes",
                    old_units / 10);
    }
    state->leaving_offset |= modes->cutter != 400 && codes->of[GROUP_CUTTER] == 400;
    modes->plane = codes_mode(codes, GROUP_PLANE, modes->plane);
    modes->distance = codes_mode(codes, GROUP_DISTANCE, modes->distance);
    modes->centres = codes_mode(codes, GROUP_CENTRES, modes->centres);
    modes->feed_mode = codes_mode(codes, GROUP_FEED, modes->feed_mode);
    modes->cutter = codes_mode(codes, GROUP_CUTTER, modes->cutter);
    state->return_mode = codes_mode(codes, GROUP_RETURN, state->return_mode);
    state->motion = codes_mode(codes, GROUP_MOTION, state->motion);
    set_cycle(state, codes);
    if (modes->cycle != NO_CODE && codes->of[GROUP_MOTION] != NO_CODE) {
        return FAIL(error, block->line.place,
                    "the block starts a canned cycle and cancels it with G%d; keep one of the two",
                    state->motion / 10);
    }
    const Word *feed = block_word(block, 'F');
    state->feed = feed ? feed->value : state->feed;
    state->feed_outdated = !feed && (state->feed_outdated || codes->of[GROUP_FEED] != NO_CODE);
    set_tool(state, block, codes);
    return frames_select(state, block, codes, error);
}

static bool obey_once(MachineState *state, const Block *block, int code, Move *move, Error *error)
{
    Axes axes = block_axes(block);
    if (code == 280 || code == 300 || code == 530) {
        move->kind = MOVE_HOME;
        state_forget(state, axes || code == 530 ? axes : LINEAR_AXES | ROTARY_AXES);
        state->cycle.initial_known = false;
        return true;
    }
    if (code == 40 && axes && (block_word(block, 'P') || axes != AXIS_BIT(AXIS_X))) {
        return FAIL(error, block->line.place,
                    "the block holds both a dwell and a move; put them on lines of their own");
    }
    return !code_sets_origin(code) || origin_codes_obey(state, block, code, move, error);
}

static bool read_motion(Interpreter *interpreter, const Block *block, const Codes *codes,
                        Move *move, Error *error)
{
    MachineState *state = &interpreter->state;
    Place place = block->line.place;
    bool e_is_known =
        codes->owns_e || (state->modes.cycle != NO_CODE && traits_of(&state->setup)->cycles_take_e);
    if (codes->changes_tool || (block->letters & LETTER('E') && !e_is_known)) {
        return FAIL(
            error, place,
            "the block moves and also has %s; put the move on a line of its own, in plain decimals",
            codes->changes_tool ? "a tool change" : "an E word or an exponent");
    }
    if (state->modes.cycle != NO_CODE) {
        return shape_hole(state, block, move, error);
    }
    if (interpreter->motion_in_doubt) {
        return FAIL(
            error, place,
            "whether this is an arc depends on the skippable blocks before it; add its G word");
    }
    if (state->modes.feed_mode == 930 && state->motion > RAPID &&
        !(block_word(block, 'F') && state->feed > 0)) {
        return FAIL(error, place, "under G93 every cut needs its own F; add it");
    }
    bool is_arc = state->motion >= CLOCKWISE;
    if (block->letters & LETTER('L')) {
        return FAIL(error, place,
                    "L repeats a move outside a cycle; write a block for each repeat");
    }
    if (!is_arc && block->letters & (CENTRE_WORDS | LETTER('R'))) {
        return FAIL(error, place,
                    "the block has R, I, J or K on a straight move; remove the word, or use G2 or "
                    "G3 if an arc is meant");
    }
    if (is_arc) {
        return shape_arc(state, block, codes, move, error);
    }
    move->kind = MOVE_LINE;
    return state_target(state, block, LINEAR_AXES | ROTARY_AXES, move, error);
}

static void arrive(Interpreter *interpreter, Move *move)
{
    MachineState *state = &interpreter->state;
    move->after_skippable = interpreter->after_skippable;
    interpreter->after_skippable = interpreter->after_skippable && interpreter->skip_level;
    state->position = move->to;
    state->known = move->known_after;
    state->unsure &= move->incremental ? state->known : ~move->named;
    if (move->kind == MOVE_HOLE) { /* controls differ on whether G98 or G99 is the default */
        state->unsure |= state->return_mode == NO_CODE ? state->known & AXIS_BIT(AXIS_Z) : 0;
    }
    state->leaving_offset =
        state->leaving_offset && !(move->named & plane_axes(plane_of(state->modes.plane)));
}

/* The campaign's `start` holds for the first block that needs a position. */
static void assume_start(MachineState *state, const Block *block, const Codes *codes)
{
    if (state->setup.start && block->letters & AXIS_WORDS &&
        (codes->of[GROUP_ONCE] == NO_CODE || origin_codes_name_position(state, block, codes))) {
        state->position.xyz =
            vec_sub(*state->setup.start, vec_add(state->modes.local, state->modes.preset));
        state->known = state->unsure = LINEAR_AXES;
        state->setup.start = NULL;
    }
}

/* For a control that goes on after M2 or M30. It keeps its unit, its tool length and G92. */
static bool reset_modes(Interpreter *interpreter, const Block *block, Error *error)
{
    static const char defaults[] = "G1 G17 G40 G54 G90 G94";
    char text[sizeof defaults];
    Block reset;
    Codes codes;
    interpreter->ended = false;
    return block_parse(&(Line){memcpy(text, defaults, sizeof text), .place = block->line.place},
                       &reset, error) &&
           codes_read(&reset, &interpreter->state.setup, &codes, error) &&
           set_modes(&interpreter->state, &reset, &codes, error);
}

bool interpreter_step(Interpreter *interpreter, const Block *block, const Codes *codes, Move *move,
                      Error *error)
{
    MachineState *state = &interpreter->state;
    if (interpreter->ended && !reset_modes(interpreter, block, error)) {
        return false;
    }
    if (!track_skippable(interpreter, block, error) || !set_modes(state, block, codes, error)) {
        return false;
    }
    interpreter->motion_in_doubt =
        interpreter->motion_in_doubt && codes->of[GROUP_MOTION] == NO_CODE;
    assume_start(state, block, codes);
    move->kind = MOVE_NONE;
    move->motion = state->motion;
    move->from = move->to = state->position;
    move->known_before = move->known_after = state->known;
    move->unsure = state->unsure;
    move->incremental = state->modes.distance == 910;
    move->cutter_offset = state->modes.cutter != 400 || state->leaving_offset;
    move->named = move->preset = move->zeroed = move->clears_presets = 0;
    move->after_skippable = false;

    bool starts_cycle = code_is_cycle(codes->of[GROUP_CYCLE]);
    bool shaped = (state->modes.cycle != NO_CODE && block->letters & LETTER('R')) ||
                  (state->modes.cycle == NO_CODE && state->motion >= CLOCKWISE &&
                   block->letters & (CENTRE_WORDS | LETTER('R')));
    bool obeyed = true;
    if (codes->of[GROUP_ONCE] != NO_CODE) {
        obeyed = obey_once(state, block, codes->of[GROUP_ONCE], move, error);
    } else if (block->letters & AXIS_WORDS || starts_cycle || shaped) {
        obeyed = read_motion(interpreter, block, codes, move, error);
    }
    if (obeyed && move->kind >= MOVE_LINE) {
        arrive(interpreter, move);
    }
    if (codes->changes_tool) {
        state_forget(state, LINEAR_AXES);
        state->cycle.initial_known = false;
    }
    interpreter->ended =
        codes->ends_program && traits_of(&state->setup)->is_streamed && !block->skip_level;
    return obeyed;
}
