/* Canned cycles. X and Y are corrected for the hole's bottom, and each hole gets its own R and Z.
 */
#include "engine/nc/rewrite/commands.h"

/* In mm. Programs seldom leave less between R and the part. */
#define LEAST_CLEARANCE 0.5

/* Z arrives at both levels going down, whatever came before. */
static bool shoot_level(const Rewriter *rewriter, const Position *target, const Position *previous,
                        Axes locked, Shot *shot)
{
    Aim aim = rewriter_aim_for(rewriter, target);
    aim.previous = previous;
    aim.continuing = (aim.continuing | locked) & ~AXIS_BIT(AXIS_Z);
    aim.locked = (aim.locked | locked) & ~AXIS_BIT(AXIS_Z);
    aim.resting &= ~AXIS_BIT(AXIS_Z);
    aim.sides |= AXIS_BIT(AXIS_Z);
    return rewriter_shoot(rewriter, &aim, shot);
}

/* The way from R to the bottom as the control will count it. Doubt lengthens it: a word that lies
 * halfway between two increments, or the noise of floating point. */
static double depth_on_control(const Rewriter *rewriter, double r, double bottom)
{
    double increment = increment_in(&rewriter->options->setup, rewriter->unit);
    double zero = rewriter->grid.zero.xyz.z;
    if (increment == 0) {
        return r - bottom + NO_MOVE;
    }
    return increment * (floor((r - zero + NO_MOVE) / increment + 0.5) -
                        ceil((bottom - zero - NO_MOVE) / increment - 0.5)) -
           NO_MOVE;
}

/* The R nearest to `r` that gives the hole as many pecks as it had. */
static double keep_pecks(const Rewriter *rewriter, double r, double bottom)
{
    const Hole *hole = &rewriter->move->hole;
    double step = rewriter->grid.step.xyz.z;
    double coarsest = fmax(step, increment_in(&rewriter->options->setup, rewriter->unit));
    double depth = hole->r_level - hole->bottom;
    if (hole->peck < 4 * coarsest || depth < 4 * coarsest) {
        return r;
    }
    double most = isnan(hole->peck) ? depth : hole->peck * ceil((depth - NO_MOVE) / hole->peck);
    double least = isnan(hole->peck) ? depth : fmin(depth, most - hole->peck + 2 * coarsest);
    r = grid_snap(&rewriter->grid, AXIS_Z, bottom + fmax(least, fmin(r - bottom, most)));
    return depth_on_control(rewriter, r, bottom) > most
               ? grid_snap(&rewriter->grid, AXIS_Z, r - coarsest)
               : r;
}

/* What Fanuc and Haas do with an R above the initial level is not known, so none is made. That
 * takes from the clearance. */
static bool hold_r_down(Rewriter *rewriter, double initial, double *r)
{
    const Hole *hole = &rewriter->move->hole;
    double lost = *r - initial;
    if (lost <= 0 || !hole->returns_to_higher || hole->returns_to_r ||
        rewriter_traits(rewriter)->may_rise_to_r) {
        return true;
    }
    *r = initial;
    if (lost > GROSS_ERROR * rewriter->options->tolerance) {
        occur(&rewriter->summary->low_r, rewriter);
    }
    return lost < LEAST_CLEARANCE ||
           REFUSE(rewriter,
                  "the corrected R lies %.3f mm above the level at which the cycle starts, so the "
                  "tool could hit the part on its way; start the cycle higher",
                  lost);
}

static bool rewrite_hole(Rewriter *rewriter, double fraction, bool one_of_several)
{
    const Move *move = rewriter->move;
    const Hole *hole = &move->hole;
    double initial =
        hole->initial_level + rewriter->origin.z + rewriter->skew.z + rewriter->initial_offset;
    rewriter->grid.zero.xyz.z = move->incremental ? initial : rewriter->grid.zero.xyz.z;
    Position bottom = position_between(&rewriter->from, &rewriter->to, fraction);
    Position top = bottom;
    bottom.xyz.z = hole->bottom + rewriter->origin.z;
    top.xyz.z = hole->r_level + rewriter->origin.z;
    Shot low;
    Shot high;
    if (!shoot_level(rewriter, &bottom, &rewriter->command, 0, &low)) {
        return false;
    }
    Piece piece = {.motion = NO_CODE,
                   .last = fraction == 1,
                   .replaces = one_of_several ? LETTER(hole->repeat_letter) : 0};
    Position above = low.command;
    above.xyz.z = rewriter->command.xyz.z;
    rewriter->locked |= AXIS_BIT(AXIS_Z);
    rewriter_add_axes(rewriter, &piece, &above, move->named);
    if (!shoot_level(rewriter, &top, &low.command, LINEAR_AXES | ROTARY_AXES, &high)) {
        return false;
    }
    double r = keep_pecks(rewriter, high.command.xyz.z, low.command.xyz.z);
    if (!hold_r_down(rewriter, initial, &r)) {
        return false;
    }
    rewriter_add_word(rewriter, &piece, 'Z',
                      low.command.xyz.z - (move->incremental ? r : rewriter->grid.zero.xyz.z));
    rewriter_add_word(rewriter, &piece, 'R', r - rewriter->grid.zero.xyz.z);
    Sides plunging = rewriter->sides | AXIS_BIT(AXIS_Z);
    rewriter_arrive(rewriter, &bottom, &low, plunging,
                    rewriter_miss(rewriter, rewriter->mapping, &bottom, &low.command, plunging));
    rewriter->command.xyz.z = hole->returns_to_higher ? fmax(r, initial)
                              : hole->returns_to_r    ? r
                                                      : initial;
    rewriter->sides &= ~AXIS_BIT(AXIS_Z);
    rewriter->has_corrected_levels = true;
    return rewriter_write(rewriter, &piece);
}

bool rewrite_holes(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    size_t holes = move->incremental ? move->hole.repeats : 1;
    for (size_t i = 1; i <= holes; i++) {
        if (!rewrite_hole(rewriter, (double)i / (double)holes, holes > 1)) {
            return false;
        }
    }
    return true;
}
