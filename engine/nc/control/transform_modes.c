#include "engine/nc/control/transform_step.h"

/* A smaller factor was more likely meant in another unit. */
#define LEAST_FACTOR 0.01

static const Word *take(TransformStep *step, char letter)
{
    const Word *word = block_word(step->block, letter);
    edit_drop(&step->edit, step->block, word);
    return word;
}

/* An axis that is not named takes the tool's position, or NaN if that is not certain. */
static bool read_centre(TransformStep *step, Axes axes, Vec3 *centre)
{
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = axes & AXIS_BIT(k) ? take(step, AXIS_LETTERS[k]) : NULL;
        centre->at[k] = step->sure & AXIS_BIT(k) ? step->state->position.at[k] : NAN;
        if (word && step->incremental) {
            return REFUSE_STEP(
                step, "controls differ on a centre that is given under G91; give it under G90");
        }
        if (word && !state_value(step->state, step->block, word, &centre->at[k], step->error)) {
            return false;
        }
    }
    return true;
}

static bool start_rotation(TransformStep *step)
{
    Transform *transform = step->transform;
    Plane plane = plane_of(step->plane);
    Axes axes = plane_axes(plane);
    const Word *angle = take(step, 'R');
    bool names_centre = (block_axes(step->block) & axes) == axes;
    if (!angle || step->block->letters & CENTRE_WORDS || block_axes(step->block) & ~axes) {
        return REFUSE_STEP(step, "this G68 has no R, or turns about a slanted axis; give the "
                                 "centre in the plane, and the angle with R");
    }
    if (step->incremental && transform->rotates) {
        return REFUSE_STEP(step, "a setting of the control decides whether G68 adds its angle "
                                 "under G91; give the whole angle under G90");
    }
    if (transform->scales &&
        fabs(transform->factors.at[plane.first]) != fabs(transform->factors.at[plane.second])) {
        return REFUSE_STEP(step,
                           "controls differ on G68 under unequal factors of G51; use one factor");
    }
    if (!read_centre(step, axes, &transform->pivot) ||
        !state_angle(step->state, step->block, angle, &transform->angle, step->error)) {
        return false;
    }
    if (!names_centre && (transform->rotates || transform->scales || (step->sure & axes) != axes)) {
        return REFUSE_STEP(
            step,
            "G68 turns about where the tool stands, which is not certain here; give its centre");
    }
    transform->rotates = true;
    transform->placed = false;
    transform->plane = step->plane;
    return true;
}

static bool read_factor(TransformStep *step, const Word *word, double *factor)
{
    bool in_thousandths = !word->has_point && (!traits_of(&step->state->setup)->p_has_point ||
                                               fabs(word->value) >= LARGEST_FACTOR);
    if (in_thousandths) {
        place_keep_first(&step->transform->thousandths, step->block->line.place);
    }
    *factor = in_thousandths ? word->value / 1000 : word->value;
    return (fabs(*factor) >= LEAST_FACTOR && fabs(*factor) < LARGEST_FACTOR) ||
           REFUSE_STEP(step,
                       "%c%g would scale by %g, and a setting of the control decides its unit; "
                       "write a factor from 0.01 to 99 with a decimal point",
                       word->letter, word->value, *factor);
}

static bool start_scaling(TransformStep *step)
{
    Transform *transform = step->transform;
    const Word *all = take(step, 'P');
    if (!all == !(step->block->letters & CENTRE_WORDS) || block_axes(step->block) & ROTARY_AXES) {
        return REFUSE_STEP(step, "G51 needs either P or I, J and K here, and no rotary axis; give "
                                 "its factor in the block");
    }
    for (int k = 0; k < LINEAR_COUNT; k++) {
        const Word *word = all ? all : take(step, (char)('I' + k));
        transform->factors.at[k] = 1;
        if (word && !read_factor(step, word, &transform->factors.at[k])) {
            return false;
        }
    }
    transform->scales = true;
    return read_centre(step, LINEAR_AXES, &transform->centre);
}

static bool set_scaling(TransformStep *step, int code)
{
    Transform *transform = step->transform;
    const MachineState *state = step->state;
    bool offsets_cutter = state->modes.cutter != 400 && step->codes->of[GROUP_CUTTER] != 400;
    if (transform->rotates || offsets_cutter || (step->in_cycle && state->modes.cycle != NO_CODE)) {
        return REFUSE_STEP(
            step,
            "controls differ on G50 and G51 under G68, G41, G42 or a cycle; cancel that first");
    }
    transform->scales = false;
    return code == 500 || start_scaling(step);
}

static bool set_polar(TransformStep *step, int code)
{
    Transform *transform = step->transform;
    if (code == 160 && !transform->polar) {
        transform->radius = transform->bearing = NAN;
        transform->origin_moved = false;
        transform->plane = transform->rotates ? transform->plane : step->plane;
    }
    transform->polar = code == 160;
    return true;
}

static bool set_rotation(TransformStep *step, int code)
{
    step->transform->rotates = step->transform->rotates && code == 680;
    return code == 690 || start_rotation(step);
}

/* A code that cancels what is not in force stays, and guards against an earlier program's modes. */
static bool obey(TransformStep *step, CodeGroup group, int start, bool in_force,
                 bool (*set)(TransformStep *, int))
{
    int code = step->codes->of[group];
    if (code == NO_CODE || (code != start && !in_force)) {
        return true;
    }
    edit_drop_code(&step->edit, step->block, code);
    return (!step->block->skip_level ||
            REFUSE_STEP(step,
                        "G%d under block delete gives the program two paths; take the / off it",
                        code / 10)) &&
           set(step, code);
}

bool transform_set_modes(TransformStep *step, bool *takes_words)
{
    Transform *transform = step->transform;
    const int *of = step->codes->of;
    bool turns = of[GROUP_ROTATION] == 680;
    bool scales = of[GROUP_SCALING] == 510;
    *takes_words = turns || scales;
    if (*takes_words && ((turns && scales) || of[GROUP_ONCE] != NO_CODE ||
                         of[GROUP_UNITS] != NO_CODE || code_is_cycle(of[GROUP_CYCLE]))) {
        return REFUSE_STEP(step, "the block has another code that bears on the words of G68 or "
                                 "G51; put that on a line of its own");
    }
    return (turns || obey(step, GROUP_ROTATION, 680, transform->rotates, set_rotation)) &&
           obey(step, GROUP_SCALING, 510, transform->scales, set_scaling) &&
           (!turns || obey(step, GROUP_ROTATION, 680, transform->rotates, set_rotation)) &&
           obey(step, GROUP_POLAR, 160, transform->polar, set_polar);
}
