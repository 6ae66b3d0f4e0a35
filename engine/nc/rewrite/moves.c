/* Decides whether a move is compensated or copied, and keeps count. */
#include "engine/nc/rewrite/commands.h"

static bool can_compensate(const Move *move)
{
    Axes flat = AXIS_BIT(AXIS_X) | AXIS_BIT(AXIS_Y);
    if (move->kind == MOVE_HOLE) {
        return (move->known_after & flat) == flat &&
               (!move->incremental || move->known_after & AXIS_BIT(AXIS_Z));
    }
    bool starts_known =
        (move->known_before & LINEAR_AXES) == LINEAR_AXES && !(move->named & ~move->known_before);
    return (move->known_after & LINEAR_AXES) == LINEAR_AXES &&
           (move->kind != MOVE_ARC || starts_known);
}

static bool is_cut(const Move *move)
{
    return move->kind != MOVE_LINE || move->motion > RAPID;
}

/* A hole that is copied takes its levels from the hole before it, unless it gives both. */
static bool check_levels(Rewriter *rewriter)
{
    uint32_t levels = LETTER('R') | LETTER('Z');
    rewriter->has_corrected_levels &= (rewriter->now->block->letters & levels) != levels;
    return !rewriter->has_corrected_levels || !rewriter->move->after_skippable ||
           REFUSE(
               rewriter,
               "this hole cannot be corrected, as X or Y is not known, and its depth would depend "
               "on whether the corrected one before it is skipped; give X and Y in this block");
}

static bool copy_move(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    if (move->kind == MOVE_HOLE && !check_levels(rewriter)) {
        return false;
    }
    for (int k = 0; k < LINEAR_COUNT; k++) {
        if (move->kind == MOVE_ARC && !move->incremental &&
            plane_axes(move->arc.plane) & AXIS_BIT(k) && fabs(rewriter->offset.at[k]) > NO_MOVE) {
            return REFUSE(rewriter, "this arc starts at a corrected point but cannot be corrected, "
                                    "as an axis is not known; give X, Y and Z before it");
        }
    }
    rewriter->sides = rewriter_sides_after(rewriter, move->from.xyz, move->to.xyz,
                                           move->known_before & move->known_after);
    for (int k = 0; k < AXIS_COUNT; k++) {
        bool absolute = !move->incremental &&
                        (move->named & AXIS_BIT(k) ||
                         (k == AXIS_Z && move->kind == MOVE_HOLE && move->hole.returns_to_r));
        rewriter->offset.at[k] = absolute ? 0 : rewriter->offset.at[k];
    }
    occur(&rewriter->summary->uncompensated, rewriter);
    if (is_cut(move)) {
        occur(&rewriter->summary->uncompensated_cuts, rewriter);
    }
    /* The arc before it may have become chords, and left G1 in force. */
    const Snapshot *now = rewriter->now;
    if (move->kind == MOVE_ARC && now->codes->of[GROUP_MOTION] == NO_CODE &&
        rewriter->writer.motion != move->motion) {
        return rewriter_write(rewriter, &(Piece){.motion = move->motion, .last = true});
    }
    writer_copy(&rewriter->writer, now->block, now->codes);
    return true;
}

static bool rewrite_arc(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    if (!move->incremental && move->unsure & (move->named | plane_axes(move->arc.plane))) {
        return REFUSE(rewriter,
                      "this arc's start is in doubt after a change of offset, a skippable block or "
                      "the key `start`; move to its start with X, Y and Z first");
    }
    bool kept = false;
    return rewrite_kept_arc(rewriter, &kept) && (kept || rewrite_as_lines(rewriter));
}

/* Whether the correction, in setting in, slants a cut or turns an axis that may be clamped by now.
 */
static bool starts_late(const Rewriter *rewriter, const Position *offset_before)
{
    const Move *move = rewriter->move;
    return axes_moved(offset_before, &rewriter->offset) & ROTARY_AXES & ~move->named ||
           (move->kind != MOVE_HOLE && move->motion > RAPID &&
            vec_distance(offset_before->xyz, rewriter->offset.xyz) >
                GROSS_ERROR * rewriter->options->tolerance);
}

bool rewrite_move(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    if (move->kind == MOVE_HOLE && move->hole.begins_cycle) {
        rewriter->initial_offset = rewriter->offset.xyz.z;
    }
    rewriter->summary->cuts += is_cut(move);
    bool after_copy = rewriter->after_copy;
    rewriter->after_copy = !can_compensate(move);
    if (rewriter->after_copy) {
        return copy_move(rewriter);
    }
    if (!rewriter_prepare(rewriter) || !(move->kind == MOVE_HOLE  ? rewrite_holes(rewriter)
                                         : move->kind == MOVE_ARC ? rewrite_arc(rewriter)
                                                                  : rewrite_as_lines(rewriter))) {
        return false;
    }
    Position before = rewriter->offset;
    for (int k = 0; k < AXIS_COUNT; k++) {
        rewriter->offset.at[k] = rewriter->command.at[k] - rewriter->to.at[k] -
                                 (k < LINEAR_COUNT ? rewriter->skew.at[k] : 0);
    }
    if (after_copy && starts_late(rewriter, &before)) {
        occur(&rewriter->summary->late_starts, rewriter);
    }
    if (move->after_skippable && move->unsure) {
        occur(&rewriter->summary->after_skippable, rewriter);
    }
    rewriter->stepped_unsure |= move->incremental ? move->unsure : 0;
    rewriter->summary->compensated++;
    return true;
}
