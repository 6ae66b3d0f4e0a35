#include "engine/nc/control/origin_codes.h"

#include "engine/nc/control/frames.h"

static int system_written(const MachineState *state, double l, double p)
{
    if (l == 20 && traits_of(&state->setup)->g10_as_fanuc) {
        return frames_extended_system(p);
    }
    if (p == 0 && !traits_of(&state->setup)->g10_as_fanuc) {
        return state->modes.work;
    }
    return frames_numbered_system(p);
}

static WorkOffset *offset_to_write(MachineState *state, int system)
{
    if (!frames_offset_of(&state->setup, system)) {
        LIST_PUSH(state->arena, &state->setup.work_offsets,
                  (WorkOffset){system, .origin = vec3(NAN, NAN, NAN)});
    }
    state->frame_changes++;
    return frames_offset_of(&state->setup, system);
}

static void lose_position(MachineState *state, int system, Axes axes)
{
    if (system == state->modes.work && axes) {
        state_forget(state, axes);
        state->offset_writes++;
    }
}

static bool write_offset(MachineState *state, const Block *block, int system, Error *error)
{
    Vec3 *origin = &offset_to_write(state, system)->origin;
    bool adds = traits_of(&state->setup)->g10_as_fanuc && state->modes.distance == 910;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = block_word(block, AXIS_LETTERS[k]);
        double value = 0;
        if (word && !state_value(state, block, word, &value, error)) {
            return false;
        }
        origin->at[k] = word ? value + (adds ? origin->at[k] : 0) : origin->at[k];
    }
    lose_position(state, system, block_axes(block));
    return true;
}

/* G10 L20 puts the origin where the tool's position gets the given coordinates. */
static bool zero_offset(MachineState *state, const Block *block, int system, Move *move,
                        Error *error)
{
    Vec3 in_use = offset_to_write(state, state->modes.work)->origin;
    WorkOffset *offset = offset_to_write(state, system);
    Axes placed = block_axes(block) & state->known & LINEAR_AXES;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = block_word(block, AXIS_LETTERS[k]);
        double value = 0;
        if (!word) {
            continue;
        }
        if (!state_value(state, block, word, &value, error)) {
            return false;
        }
        double shift = placed & AXIS_BIT(k) ? state->position.at[k] - value : NAN;
        double moved =
            shift + (system == state->modes.work ? 0 : in_use.at[k] - offset->origin.at[k]);
        offset->moved.at[k] += isnan(moved) ? 0 : moved;
        offset->origin.at[k] = in_use.at[k] + shift;
        state->position.at[k] = system == state->modes.work ? value : state->position.at[k];
    }
    state->unsure &= system == state->modes.work ? ~placed : ~0U;
    lose_position(state, system, block_axes(block) & ~placed);
    move->zeroed = placed;
    return !block->skip_level ||
           FAIL(error, block->line.place,
                "G10 L20 in a skippable block cannot be followed; take the / off it");
}

static bool is_l20(const MachineState *state, const Block *block)
{
    const Word *l = block_word(block, 'L');
    return l && l->value == 20 && !traits_of(&state->setup)->g10_as_fanuc;
}

bool origin_codes_name_position(const MachineState *state, const Block *block, const Codes *codes)
{
    return codes->of[GROUP_ONCE] == 920 || (codes->of[GROUP_ONCE] == 100 && is_l20(state, block));
}

static bool obey_g10(MachineState *state, const Block *block, Move *move, Error *error)
{
    const Word *l = block_word(block, 'L');
    const Word *p = block_word(block, 'P');
    bool sets_origin = l && (l->value == 2 || l->value == 20);
    int system = sets_origin && p ? system_written(state, l->value, p->value) : -1;
    const Word *rotation = sets_origin ? block_word(block, 'R') : NULL;
    if ((l && l->value >= 50) ||
        (sets_origin && (system < 0 || (rotation && rotation->value != 0)))) {
        return FAIL(error, block->line.place,
                    "this G10 sets parameters, the common offset or a rotation, which cannot be "
                    "followed; do that outside the program");
    }
    /* L12 and L13 set a cutter's radius. Whatever else may set its length, and so move Z. */
    if (!sets_origin && !(l && (l->value == 12 || l->value == 13))) {
        state->lengths_written = true;
        state_forget(state, state->modes.tool ? AXIS_BIT(AXIS_Z) : 0);
    }
    place_keep_first(&state->first_g10, block->line.place);
    return !sets_origin || (is_l20(state, block) ? zero_offset(state, block, system, move, error)
                                                 : write_offset(state, block, system, error));
}

/* A program may cancel G52 before it names its unit. */
static bool read_shift(const MachineState *state, const Block *block, Vec3 *shift, Error *error)
{
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = block_word(block, AXIS_LETTERS[k]);
        if (word && word->value == 0) {
            shift->at[k] = 0;
        } else if (word && !state_value(state, block, word, &shift->at[k], error)) {
            return false;
        }
    }
    return true;
}

static void replace_presets(MachineState *state, Axes axes, Vec3 preset, Move *move)
{
    frames_move_origin(state, vec_sub(preset, state->modes.preset));
    state_forget(state, state->preset_blind & axes);
    state->modes.preset = preset;
    state->preset_blind &= ~axes;
    move->clears_presets = axes;
}

static bool obey_g52(MachineState *state, const Block *block, Move *move, Error *error)
{
    bool shares = traits_of(&state->setup)->g52_is_g92;
    Vec3 before = shares ? state->modes.preset : state->modes.local;
    Vec3 shift = before;
    if (!read_shift(state, block, &shift, error)) {
        return false;
    }
    if (shares) {
        replace_presets(state, block_axes(block), shift, move);
        return true;
    }
    frames_move_origin(state, vec_sub(shift, before));
    state->modes.local = shift;
    return state->modes.distance == 900 || vec_length(before) + vec_length(shift) == 0 ||
           FAIL(error, block->line.place, "controls differ on G52 under G91; give it under G90");
}

static bool obey_g92(MachineState *state, const Block *block, Move *move, Error *error)
{
    move->preset = block_axes(block);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = block_word(block, AXIS_LETTERS[k]);
        double value = state->position.at[k];
        if (word && !state_value(state, block, word, &value, error)) {
            return false;
        }
        state->modes.preset.at[k] += state->known & AXIS_BIT(k) ? state->position.at[k] - value : 0;
        state->position.at[k] = value;
    }
    state->preset_given = true;
    state->preset_blind |= move->preset & ~state->known;
    state->known |= move->preset;
    state->unsure &= ~move->preset;
    state->frame_changes++;
    return true;
}

bool origin_codes_obey(MachineState *state, const Block *block, int code, Move *move, Error *error)
{
    Modes *modes = &state->modes;
    if (code == 100) {
        return obey_g10(state, block, move, error);
    }
    if (code == 921) {
        replace_presets(state, LINEAR_AXES, vec3(0, 0, 0), move);
        state->preset_given = false;
        return true;
    }
    if (block_axes(block) & ROTARY_AXES || block->skip_level) {
        return FAIL(error, block->line.place,
                    "G%d on a rotary axis or in a skippable block cannot be followed; use a work "
                    "offset instead",
                    code / 10);
    }
    if (!(code == 520 ? obey_g52(state, block, move, error)
                      : obey_g92(state, block, move, error))) {
        return false;
    }
    return vec_length(modes->local) == 0 || !state->preset_given ||
           FAIL(error, block->line.place,
                "G52 and G92 are both in force, and controls differ on what that means; use only "
                "one of them");
}
