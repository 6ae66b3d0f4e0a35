#include "suites/volumetric/ilc.h"

size_t ilc_solve(const Ilc *ilc, Vec3 target, Sides sides, Axes held, Vec3 *command,
                 double *remaining)
{
    Vec3 at = *command;
    size_t steps = 0;
    for (; steps <= MOST_ITERATIONS; steps++) {
        Vec3 miss = vec_sub(vec_sub(target, at), error_cells_deviation(ilc->cells, at, sides));
        Vec3 error =
            vec3(held & AXIS_BIT(AXIS_X) ? 0 : miss.x, held & AXIS_BIT(AXIS_Y) ? 0 : miss.y,
                 held & AXIS_BIT(AXIS_Z) ? 0 : miss.z);
        if (remaining) {
            remaining[steps] = vec_length(error);
        }
        if (vec_dot(error, error) < ilc->enough * ilc->enough) {
            break;
        }
        at = vec_add(at, vec_scale(error, ilc->gain));
    }
    *command = at;
    return steps;
}

typedef struct {
    const Ilc *ilc;
    const Aim *aim;
    Shot *shot;
    Sides sides;
    Axes held;
    Axes decided;
    Vec3 fixed; /* where the held axes stay */
    double rest_left;
} Choice;

static Vec3 solve(const Choice *choice, Sides sides, Axes held)
{
    Vec3 command = choice->aim->target.xyz;
    for (int k = 0; held >> k; k++) {
        command.at[k] = held & AXIS_BIT(k) ? choice->fixed.at[k] : command.at[k];
    }
    size_t steps = ilc_solve(choice->ilc, choice->aim->target.xyz, sides, held, &command, NULL);
    choice->shot->iterations = steps > choice->shot->iterations ? steps : choice->shot->iterations;
    return command;
}

/* Whether the written move would turn the axis round. */
static bool reverses(const Aim *aim, int k, double command)
{
    double move = grid_snap(aim->grid, k, command) - aim->previous->at[k];
    return aim->sides & AXIS_BIT(k) ? move > NO_MOVE : move < -NO_MOVE;
}

/* The smallest written move that turns the axis round. */
static double least_reversal(const Aim *aim, int k)
{
    double step = aim->grid->step.at[k] * (aim->sides & AXIS_BIT(k) ? 1 : -1);
    double nearest = grid_snap(aim->grid, k, aim->previous->at[k]);
    return reverses(aim, k, nearest) ? nearest : nearest + step;
}

/* For an axis that cannot reach `wanted` on its present side. */
static void decide(Choice *choice, int k, double wanted)
{
    const Aim *aim = choice->aim;
    Axes axis = AXIS_BIT(k);
    double cost_of_staying = fabs(wanted - aim->previous->at[k]);
    choice->decided |= axis;
    if (aim->resting & axis && cost_of_staying <= choice->rest_left) {
        choice->rest_left =
            sqrt(choice->rest_left * choice->rest_left - cost_of_staying * cost_of_staying);
        choice->held |= axis;
        return;
    }
    double reversed = solve(choice, choice->sides ^ axis, choice->held).at[k];
    if (reverses(aim, k, reversed)) {
        choice->sides ^= axis;
        return;
    }
    /* Negative backlash: the target lies in the gap between what the two sides can reach. */
    choice->shot->compromise = true;
    choice->held |= axis;
    if (fabs(least_reversal(aim, k) - reversed) < cost_of_staying) {
        choice->sides ^= axis;
        choice->fixed.at[k] = least_reversal(aim, k);
    }
}

/* Settles one axis whose command does not agree with its side. False if there is none. Changing
 * one side shifts the other axes' commands too, so an axis that was turned may be drawn back. */
static bool settle_one(Choice *choice, Vec3 command)
{
    const Aim *aim = choice->aim;
    int worst = -1;
    double farthest = 0;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        bool turned = (choice->sides ^ aim->sides) & AXIS_BIT(k);
        double distance = fabs(command.at[k] - aim->previous->at[k]);
        if (aim->continuing & ~choice->held & AXIS_BIT(k) &&
            reverses(aim, k, command.at[k]) != turned && distance >= farthest) {
            worst = k;
            farthest = distance;
        }
    }
    if (worst >= 0 && choice->decided & AXIS_BIT(worst)) {
        choice->shot->compromise = true;
        choice->held |= AXIS_BIT(worst);
        choice->fixed.at[worst] = least_reversal(aim, worst);
    } else if (worst >= 0) {
        decide(choice, worst, command.at[worst]);
    }
    return worst >= 0;
}

bool ilc_aim(const Ilc *ilc, const Aim *aim, Shot *shot, Error *error)
{
    if (!error_model_covers(ilc->cells->model, "the table", aim->target.xyz, error)) {
        return false;
    }
    Choice choice = {ilc,
                     aim,
                     shot,
                     aim->sides,
                     aim->locked & LINEAR_AXES,
                     0,
                     aim->previous->xyz,
                     aim->rest_error};
    do {
        shot->command.xyz = solve(&choice, choice.sides, choice.held);
    } while (shot->iterations <= MOST_ITERATIONS && settle_one(&choice, shot->command.xyz));
    return shot->iterations <= MOST_ITERATIONS ||
           FAIL(error, NOWHERE,
                "the iteration does not converge in %d steps with a gain of %g; use a gain near 1, "
                "and check the table's units",
                MOST_ITERATIONS, ilc->gain);
}
