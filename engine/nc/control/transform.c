#include "engine/nc/control/frames.h"
#include "engine/nc/control/transform_step.h"

/* Two readings of a block that lead to points this near, in mm, agree. */
#define SAME_POINT 1e-4

static Vec3 turned(const Transform *transform, Vec3 way, double sense)
{
    Plane plane = plane_of(transform->plane);
    double c = cos(transform->angle);
    double s = sense * sin(transform->angle);
    Vec3 result = way;
    result.at[plane.first] = c * way.at[plane.first] - s * way.at[plane.second];
    result.at[plane.second] = s * way.at[plane.first] + c * way.at[plane.second];
    return result;
}

static double factor_of(const Transform *transform, int axis)
{
    return transform->scales ? transform->factors.at[axis] : 1;
}

static Vec3 map_step(const Transform *transform, Vec3 way)
{
    way = transform->rotates ? turned(transform, way, 1) : way;
    return vec3(way.x * factor_of(transform, AXIS_X), way.y * factor_of(transform, AXIS_Y),
                way.z * factor_of(transform, AXIS_Z));
}

static Vec3 turned_about_pivot(const Transform *transform, Vec3 point, double sense)
{
    Vec3 pivot = transform->pivot;
    pivot.at[plane_of(transform->plane).normal] = 0;
    return vec_add(pivot, turned(transform, vec_sub(point, pivot), sense));
}

/* NaN if the centre is not known. */
static double scaled(const Transform *transform, int axis, double value, double factor)
{
    return factor == 1 ? value
                       : transform->centre.at[axis] + factor * (value - transform->centre.at[axis]);
}

/* An axis of the plane that the block leaves out stays where the program last put it. Until both
 * have been given after G68, controls differ on whether that place is turned. */
static bool complete_plane(TransformStep *step)
{
    Transform *transform = step->transform;
    Axes axes = plane_axes(plane_of(transform->plane));
    Vec3 unscaled;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        unscaled.at[k] =
            scaled(transform, k, step->state->position.at[k], 1 / factor_of(transform, k));
    }
    Vec3 programmed = turned_about_pivot(transform, unscaled, -1);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        if (!(axes & ~step->named & AXIS_BIT(k))) {
            continue;
        }
        if ((step->sure & axes) != axes ||
            !(transform->placed || fabs(programmed.at[k] - unscaled.at[k]) < SAME_POINT)) {
            return REFUSE_STEP(step,
                               "under G68 this move depends on a %c that is not certain here; give "
                               "both axes of the plane",
                               AXIS_LETTERS[k]);
        }
        step->words.at[k] = programmed.at[k];
    }
    transform->placed = transform->placed || !step->block->skip_level;
    return true;
}

static bool map_target(TransformStep *step)
{
    Transform *transform = step->transform;
    Axes axes = plane_axes(plane_of(transform->plane));
    bool turns = transform->rotates && step->named & axes;
    if (turns && !step->incremental && !complete_plane(step)) {
        return false;
    }
    step->named |= turns ? axes : 0;
    if (step->incremental) {
        step->words = map_step(transform, step->words);
        return true;
    }
    step->words = turns ? turned_about_pivot(transform, step->words, 1) : step->words;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        step->words.at[k] = scaled(transform, k, step->words.at[k], factor_of(transform, k));
        if (step->named & AXIS_BIT(k) && isnan(step->words.at[k])) {
            return REFUSE_STEP(step,
                               "G51 scales %c about where the tool stood, which is not certain; "
                               "give G51 a centre in %c",
                               AXIS_LETTERS[k], AXIS_LETTERS[k]);
        }
    }
    return true;
}

/* The text is rounded for a block that is then copied, and the word keeps its exact value. What a
 * step loses by that is added to the next. */
static void add_length(TransformStep *step, char letter, double value, double *unwritten)
{
    double unit = step->state->modes.unit;
    double increment = step->state->setup.macro_step / (unit == INCH ? 10 : 1);
    double wanted = (value + (unwritten ? *unwritten : 0)) / unit;
    double written = traits_of(&step->state->setup)->counts_increments
                         ? increment * round(wanted / increment)
                         : wanted;
    if (unwritten) {
        *unwritten = (wanted - written) * unit;
    }
    edit_add(&step->edit, letter, value / unit, written);
}

static bool take_length(TransformStep *step, char letter, double *value)
{
    const Word *word = block_word(step->block, letter);
    edit_drop(&step->edit, step->block, word);
    return !word || state_value(step->state, step->block, word, value, step->error);
}

static bool is_mirrored(const TransformStep *step)
{
    Plane plane = plane_of(step->plane);
    return factor_of(step->transform, plane.first) * factor_of(step->transform, plane.second) < 0;
}

/* A radius becomes a centre where the start is known, as rounding the ends of a half circle would
 * move its centre far. */
static bool map_arc(TransformStep *step, int motion)
{
    const Transform *transform = step->transform;
    Plane plane = plane_of(step->plane);
    double factor = fabs(factor_of(transform, plane.first));
    double radius = 0;
    Vec3 centre = vec3(0, 0, 0);
    if (factor != fabs(factor_of(transform, plane.second))) {
        return REFUSE_STEP(step, "controls differ on an arc under unequal factors of G51; use one "
                                 "factor, or post it as lines");
    }
    bool has_radius = step->block->letters & LETTER('R');
    if (has_radius == !!(step->block->letters & CENTRE_WORDS) ||
        (!transform->rotates && !transform->scales && !has_radius)) {
        return true;
    }
    if (!take_length(step, 'R', &radius) ||
        !take_length(step, (char)('I' + plane.first), &centre.at[plane.first]) ||
        !take_length(step, (char)('I' + plane.second), &centre.at[plane.second])) {
        return false;
    }
    if (has_radius &&
        ((!step->incremental && (step->sure & plane_axes(plane)) != plane_axes(plane)) ||
         step->state->modes.centres == 901)) {
        add_length(step, 'R', radius * factor, NULL);
        return true;
    }
    Vec3 chord = vec3(0, 0, 0);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        chord.at[k] =
            step->named & AXIS_BIT(k)
                ? step->words.at[k] - (step->incremental ? 0 : step->state->position.at[k])
                : 0;
    }
    centre = map_step(transform, centre);
    if (has_radius &&
        !arc_centre_for_radius(plane, vec3(0, 0, 0), chord, radius * factor, motion == CLOCKWISE,
                               factor * arc_radius_slack(step->state->modes.unit), &centre,
                               step->error)) {
        return error_locate(step->error, step->block->line.place);
    }
    for (int k = 0; k < LINEAR_COUNT; k++) {
        if (k != plane.normal) {
            add_length(step, (char)('I' + k), centre.at[k], NULL);
        }
    }
    return true;
}

static bool map_r_level(TransformStep *step)
{
    double factor = factor_of(step->transform, AXIS_Z);
    double level = 0;
    if (factor < 0) {
        return REFUSE_STEP(step, "a cycle cannot be mirrored in Z; post it as plain moves");
    }
    if (factor == 1 || !(step->block->letters & LETTER('R'))) {
        return true;
    }
    if (!take_length(step, 'R', &level)) {
        return false;
    }
    level = step->incremental ? level * factor : scaled(step->transform, AXIS_Z, level, factor);
    add_length(step, 'R', isnan(level) ? 0 : level, NULL);
    return !isnan(level) || REFUSE_STEP(step, "G51 scales R about where the tool stood, which is "
                                              "not certain; give G51 a centre in Z");
}

static void swap_code(TransformStep *step, int code, int other)
{
    edit_drop_code(&step->edit, step->block, code);
    edit_add(&step->edit, 'G', other / 10.0, other / 10.0);
}

/* A mirror swaps G2 with G3 and G41 with G42. Returns the motion that the interpreter will have. */
static int mirror_codes(TransformStep *step, bool moves)
{
    Transform *transform = step->transform;
    bool mirrored = is_mirrored(step);
    int cutter = step->codes->of[GROUP_CUTTER];
    int given = step->codes->of[GROUP_MOTION];
    int motion = codes_mode(step->codes, GROUP_MOTION, step->state->motion);
    if (mirrored && (cutter == 410 || cutter == 420)) {
        swap_code(step, cutter, 410 + 420 - cutter);
    }
    if (given == NO_CODE && (!moves || step->in_cycle)) {
        return motion;
    }
    bool swaps = motion >= CLOCKWISE && mirrored != (given == NO_CODE && transform->reversed);
    if (swaps) {
        swap_code(step, motion, CLOCKWISE + ANTICLOCKWISE - motion);
    }
    transform->reversed = mirrored && motion >= CLOCKWISE;
    return swaps ? CLOCKWISE + ANTICLOCKWISE - motion : motion;
}

static bool map_move(TransformStep *step, int motion)
{
    Transform *transform = step->transform;
    Axes polar = transform->polar ? plane_axes(plane_of(step->plane)) : 0;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        step->named |= block_axes(step->block) & ~polar & AXIS_BIT(k);
        if (step->named & AXIS_BIT(k) && !take_length(step, AXIS_LETTERS[k], &step->words.at[k])) {
            return false;
        }
    }
    if (!polar_read(step) || !map_target(step)) {
        return false;
    }
    for (int k = 0; k < LINEAR_COUNT; k++) {
        bool adds_up = step->incremental && !(step->in_cycle && k == AXIS_Z);
        if (step->named & AXIS_BIT(k)) {
            add_length(step, AXIS_LETTERS[k], step->words.at[k],
                       adds_up ? &transform->unwritten.at[k] : NULL);
        }
    }
    return step->in_cycle ? map_r_level(step) : motion < CLOCKWISE || map_arc(step, motion);
}

/* G53 and a dwell are not transformed, and nor is a way home that goes nowhere first. */
static bool passes_unchanged(const TransformStep *step)
{
    const Transform *transform = step->transform;
    int once = step->codes->of[GROUP_ONCE];
    bool goes_first = false;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = block_word(step->block, AXIS_LETTERS[k]);
        bool is_bent = factor_of(transform, k) != 1 || ((transform->rotates || transform->polar) &&
                                                        k != plane_of(transform->plane).normal);
        goes_first |= word && is_bent && !(step->incremental && word->value == 0);
    }
    bool homes = once == 280 || once == 300;
    bool shifts = once == 100 || once == 520 || once == 920;
    return !(step->block->letters & POLAR_WORDS) && !(homes && goes_first) &&
           !(shifts && (transform->rotates || transform->scales));
}

static bool check_frame(TransformStep *step)
{
    Transform *transform = step->transform;
    const MachineState *state = step->state;
    int units = step->codes->of[GROUP_UNITS];
    bool changes_work = frames_work_after(state, step->block, step->codes) != state->modes.work;
    bool is_active = transform_bends(transform, step->block);
    if ((changes_work && (transform->rotates || transform->scales)) ||
        (is_active && units != NO_CODE && (units == 200 ? INCH : 1) != state->modes.unit) ||
        ((transform->rotates || transform->polar) && step->plane != transform->plane) ||
        (step->codes->of[GROUP_ONCE] != NO_CODE && !passes_unchanged(step))) {
        return REFUSE_STEP(step,
                           "controls differ on a change of origin, plane or unit, or a way home, "
                           "under rotation, scaling or polar coordinates; cancel those first");
    }
    if (changes_work) {
        step->sure = 0;
    }
    if (changes_work || step->codes->changes_tool ||
        (step->codes->of[GROUP_ONCE] != NO_CODE && step->codes->of[GROUP_ONCE] != 40 &&
         block_axes(step->block) & plane_axes(plane_of(step->plane)))) {
        transform->radius = transform->bearing = NAN;
    }
    return true;
}

bool transform_block(Transform *transform, const Interpreter *interpreter, Block *block,
                     Codes *codes, Error *error)
{
    const MachineState *state = &interpreter->state;
    int cycle = codes_mode(codes, GROUP_CYCLE,
                           codes->of[GROUP_MOTION] == NO_CODE ? state->modes.cycle : NO_CODE);
    bool after_skippable = interpreter->skip_level && interpreter->skip_level != block->skip_level;
    TransformStep step = {transform,
                          state,
                          block,
                          codes,
                          .error = error,
                          .incremental =
                              codes_mode(codes, GROUP_DISTANCE, state->modes.distance) == 910,
                          .plane = codes_mode(codes, GROUP_PLANE, state->modes.plane),
                          .in_cycle = code_is_cycle(cycle),
                          .sure = after_skippable ? 0 : state_sure(state)};
    bool takes_words;
    if (!transform_set_modes(&step, &takes_words) || !check_frame(&step)) {
        return false;
    }
    bool moves = !takes_words && codes->of[GROUP_ONCE] == NO_CODE &&
                 block->letters & (AXIS_WORDS | CENTRE_WORDS | POLAR_WORDS | LETTER('R'));
    int motion = mirror_codes(&step, moves);
    if (moves && transform_bends(transform, block) && !map_move(&step, motion)) {
        return false;
    }
    if (transform->repeats_left && !*block->line.end) {
        block->line.end = "\n";
    }
    return (!step.edit.dropped && !step.edit.count) ||
           (edit_apply(&step.edit, block, transform->text, error) &&
            codes_read(block, &state->setup, codes, error));
}
