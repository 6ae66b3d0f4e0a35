/* Origins that are set where the tool stands, which in the output is a corrected point. */
#include "engine/nc/rewrite/commands.h"

/* G92 names the place where the machine really is, which is the corrected point. */
void origins_follow(Rewriter *rewriter)
{
    const Move *move = rewriter->move;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        double shift = move->preset & AXIS_BIT(k)           ? rewriter->offset.at[k]
                       : move->clears_presets & AXIS_BIT(k) ? -rewriter->skew.at[k]
                                                            : 0;
        rewriter->skew.at[k] += shift;
        rewriter->offset.at[k] -= shift;
    }
}

/* G10 L20 is given at a corrected point, and must still put the origin where the original does. */
bool origins_rewrite_zeroing(Rewriter *rewriter)
{
    const MachineState *state = rewriter->now->state;
    const Block *block = rewriter->now->block;
    Piece piece = {.motion = NO_CODE, .last = true};
    for (int k = 0; k < LINEAR_COUNT; k++) {
        if (rewriter->move->zeroed & AXIS_BIT(k) && fabs(rewriter->offset.at[k]) > NO_MOVE) {
            double value = block_word(block, AXIS_LETTERS[k])->value +
                           rewriter->offset.at[k] / state->modes.unit;
            piece_add(&piece, AXIS_LETTERS[k], llround(value * 1e7), 7);
        }
    }
    return rewriter_write(rewriter, &piece);
}

/* G92 has shifted the origin a little, and would do so again in each pass. One more puts it back.
 */
bool origins_put_back(Rewriter *rewriter)
{
    const MachineState *state = rewriter->now->state;
    Text *line = text_create(rewriter->writer.buffer->arena);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        double *skew = &rewriter->skew.at[k];
        if ((fabs(*skew) > NO_MOVE && !(state_sure(state) & AXIS_BIT(k))) ||
            (rewriter->stepped_unsure & AXIS_BIT(k) && fabs(rewriter->offset.at[k]) > NO_MOVE)) {
            return REFUSE(rewriter, "M99 starts the program again, and under G91 or G92 each pass "
                                    "would add its correction to the last; give X, Y and Z under "
                                    "G90 at its start, and cancel G92 before M99");
        }
        if (fabs(*skew) > NO_MOVE) {
            double value =
                (state->position.at[k] + rewriter->offset.at[k] + *skew) / state->modes.unit;
            text_add(line, "%s %c%.*f", line->length ? "" : "G92", AXIS_LETTERS[k],
                     rewriter->steps[0].decimals + 1, value);
            *skew = 0;
        }
    }
    if (line->length) {
        writer_statement(&rewriter->writer,
                         &(Line){line->data, line->length, .end = rewriter->writer.line_end});
    }
    return true;
}
