#include "engine/nc/control/frames.h"

#include "engine/base/names.h"
#include "engine/base/number.h"

enum { MOST_EXTENDED_SYSTEMS = 300 };

int frames_numbered_system(double p)
{
    return p < 1 || p > 9 ? -1 : FIRST_WORK_SYSTEM + (p <= 6 ? 10 * ((int)p - 1) : 44 + (int)p);
}

int frames_extended_system(double p)
{
    return p >= 1 && p <= MOST_EXTENDED_SYSTEMS && p == floor(p) ? EXTENDED_WORK_SYSTEMS + (int)p
                                                                 : -1;
}

int frames_system_named(const char *name)
{
    const char *rest =
        name_after(name, "g54.1") ? name_after(name, "g54.1") : name_after(name, "g154");
    double number;
    if (rest) {
        rest += *rest == '.' || *rest == '_' || *rest == ' ';
        return name_after(rest, "p") && number_parse(rest + 1, &number)
                   ? frames_extended_system(number)
                   : -1;
    }
    int choice = name_choice(name, "g54|g55|g56|g57|g58|g59|g59.1|g59.2|g59.3");
    return frames_numbered_system(choice + 1);
}

WorkOffset *frames_offset_of(const NcSetup *setup, int system)
{
    for (size_t i = 0; i < setup->work_offsets.count; i++) {
        if (setup->work_offsets.items[i].system == system) {
            return &setup->work_offsets.items[i];
        }
    }
    return NULL;
}

bool frames_work_origin(const MachineState *state, int system, Vec3 *origin, Error *error)
{
    const WorkOffset *offset = frames_offset_of(&state->setup, system);
    if (offset && !isnan(vec_length(offset->origin))) {
        *origin = offset->origin;
        return true;
    }
    char name[32];
    if (system > EXTENDED_WORK_SYSTEMS) {
        snprintf(name, sizeof name, "g54.1p%d", system - EXTENDED_WORK_SYSTEMS);
    } else {
        snprintf(name, sizeof name, "g%g", system / 10.0);
    }
    if (offset) {
        return FAIL(error, NOWHERE,
                    "G10 leaves the origin of G%s partly unknown; for L20, add `work_offset.%s` "
                    "and `start` to the test, or else set all of X, Y and Z with G90 G10 L2",
                    name + 1, name);
    }
    return FAIL(
        error, NOWHERE,
        "the machine position of G%s is not known; add `work_offset.%s = X, Y, Z mm` to the test",
        name + 1, name);
}

static bool tool_length(const MachineState *state, double *length, Error *error)
{
    const NcSetup *setup = &state->setup;
    int tool = state->modes.tool;
    *length = tool ? setup->default_length : 0;
    for (size_t i = 0; tool && i < setup->tool_lengths.count; i++) {
        *length = setup->tool_lengths.items[i].number == tool ? setup->tool_lengths.items[i].length
                                                              : *length;
    }
    if (isnan(*length) && tool < 0) {
        return FAIL(error, NOWHERE,
                    "G43 names no H, so the tool's length is not known; add `tool_length.default` "
                    "to the test");
    }
    return !isnan(*length) || FAIL(error, NOWHERE,
                                   "the length of H%d is not known; add `tool_length.h%d` or "
                                   "`tool_length.default` to the test",
                                   tool, tool);
}

bool frames_machine_origin(const MachineState *state, Vec3 *origin, Error *error)
{
    double length;
    if (state->preset_blind) {
        return FAIL(
            error, NOWHERE,
            "G92 set coordinates where the machine's position was not known; add `start` to the "
            "test if that is before the first move, or else move to a known point first");
    }
    if (!frames_work_origin(state, state->modes.work, origin, error) ||
        !tool_length(state, &length, error)) {
        return false;
    }
    *origin = vec_add(vec_add(*origin, vec3(0, 0, length)),
                      vec_add(state->modes.local, state->modes.preset));
    return true;
}

void frames_move_origin(MachineState *state, Vec3 by)
{
    for (int k = 0; k < LINEAR_COUNT; k++) {
        state->position.at[k] -= state->known & AXIS_BIT(k) ? by.at[k] : 0;
    }
    state->frame_changes++;
}

static int tool_after(MachineState *state, const Block *block, const Codes *codes)
{
    const Word *h = block_word(block, 'H');
    int length = codes->of[GROUP_LENGTH];
    /* Older Fanuc controls take the cutter's radius from an H as well. */
    if (h && length == NO_CODE && codes->of[GROUP_CUTTER] > 400 && !block_word(block, 'D')) {
        h = NULL;
    }
    state->last_h = word_tool_number(h, state->last_h);
    if (length == 490) {
        return 0;
    }
    if (length == 430 && !h && traits_of(&state->setup)->g43_takes_spindle_tool) {
        return state->spindle_tool;
    }
    return length == 430 || (h && state->modes.tool) ? state->last_h : state->modes.tool;
}

int frames_work_after(const MachineState *state, const Block *block, const Codes *codes)
{
    int work = codes->of[GROUP_WORK];
    const Word *p = block_word(block, 'P');
    /* Fanuc reads G54 Pn as G54.1 Pn. */
    bool p_is_free = !codes->owns_p && codes->of[GROUP_CYCLE] <= NO_CODE &&
                     codes->of[GROUP_ONCE] == NO_CODE && state->modes.cycle == NO_CODE;
    if (work == 541 || work == 1540 ||
        (work == 540 && p && p_is_free && traits_of(&state->setup)->g54_takes_p)) {
        return frames_extended_system(p ? p->value : 0);
    }
    /* Haas's G110 to G129 are G154 P1 to P20. */
    return work >= 1100      ? frames_extended_system(work / 10.0 - 109)
           : work == NO_CODE ? state->modes.work
                             : work;
}

/* The axes are then known well enough to look an error up. Without an absolute Z, some controls
 * move by a change of length and others do not, so Z is not sure either way. */
static void change_frame(MachineState *state, const Block *block, int work, int tool)
{
    bool same_work = work == state->modes.work;
    Axes changed = same_work ? AXIS_BIT(AXIS_Z) : LINEAR_AXES;
    /* An incremental Z has the new length added to it, so the tip goes where it says. */
    bool tip_stays = same_work && traits_of(&state->setup)->g43_adds_to_move &&
                     block_word(block, 'Z') && state->modes.distance == 910;
    Vec3 before;
    Vec3 after;
    bool followed = frames_machine_origin(state, &before, NULL);
    state->modes.work = work;
    state->modes.tool = tool;
    followed = followed && frames_machine_origin(state, &after, NULL);
    frames_move_origin(state, followed && !tip_stays ? vec_sub(after, before) : vec3(0, 0, 0));
    state->unsure |= changed & state->known;
    state_forget(state, followed || same_work ? 0 : changed);
}

bool frames_select(MachineState *state, const Block *block, const Codes *codes, Error *error)
{
    if (codes->of[GROUP_WORK] == NO_CODE && codes->of[GROUP_LENGTH] == NO_CODE &&
        !block_word(block, 'H')) {
        return true;
    }
    int work = frames_work_after(state, block, codes);
    if (work < 0) {
        return FAIL(error, block->line.place,
                    "the extended work offset has no valid number; add P1 to P%d",
                    MOST_EXTENDED_SYSTEMS);
    }
    int tool = tool_after(state, block, codes);
    if (state->lengths_written && codes->of[GROUP_LENGTH] == 430) {
        state_forget(state, AXIS_BIT(AXIS_Z));
        state->lengths_written = false;
    }
    if (work != state->modes.work || tool != state->modes.tool) {
        change_frame(state, block, work, tool);
    }
    return true;
}

Vec3 frames_origin_moved(const MachineState *state, int system)
{
    const WorkOffset *offset = frames_offset_of(&state->setup, system);
    return offset ? offset->moved : vec3(0, 0, 0);
}
