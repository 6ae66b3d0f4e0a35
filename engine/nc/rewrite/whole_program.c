#include "engine/nc/rewrite/whole_program.h"

#include "engine/nc/control/rehearsal.h"
#include "engine/nc/rewrite/commands.h"

/* Whether the block has the control join lines, and so undo the splitting of cuts. */
static bool merges_lines(const Rewriter *rewriter)
{
    const Block *block = rewriter->now->block;
    const Word *reach = block_word(block, block->letters & LETTER('Q') ? 'Q' : 'P');
    return reach && reach->value > 0 && rewriter->now->codes->blends &&
           rewriter_traits(rewriter)->g64_merges;
}

static bool stop_merging(Rewriter *rewriter)
{
    Piece piece = {.motion = NO_CODE, .last = true};
    piece_add(&piece, 'Q', 0, 0);
    occur(&rewriter->summary->unmerged, rewriter);
    return rewriter_write(rewriter, &piece);
}

static void follow_turns(Rewriter *rewriter)
{
    const Block *block = rewriter->now->block;
    bool homes = rewriter->move->kind == MOVE_HOME;
    rewriter->turned = homes && !block_axes(block) ? 0 : rewriter->turned;
    for (int k = AXIS_A; block_axes(block) & ROTARY_AXES && k < AXIS_COUNT; k++) {
        const Word *word = block_word(block, AXIS_LETTERS[k]);
        if (word && word->value != 0) {
            rewriter->turned |= AXIS_BIT(k);
        } else if (word && (homes || !rewriter->move->incremental)) {
            rewriter->turned &= ~AXIS_BIT(k);
        }
    }
}

static bool rewrite_block(Rewriter *rewriter)
{
    const Snapshot *now = rewriter->now;
    const Move *move = rewriter->move;
    for (int k = 0; now->block->count && k < AXIS_COUNT; k++) {
        rewriter->offset.at[k] = move->known_before & AXIS_BIT(k) ? rewriter->offset.at[k] : 0;
    }
    if (move->kind != MOVE_NONE) {
        follow_turns(rewriter);
    }
    if (merges_lines(rewriter)) {
        /* Beside an M code, a cycle or G10, a Q may have another meaning too. */
        if (!(now->block->letters & (AXIS_WORDS | LETTER('L'))) && move->kind == MOVE_NONE &&
            !now->codes->owns_e && !now->codes->names_tool) {
            return stop_merging(rewriter);
        }
        occur(&rewriter->summary->merged, rewriter);
    }
    if (move->kind >= MOVE_LINE) {
        return rewrite_move(rewriter);
    }
    if (move->zeroed) {
        return origins_rewrite_zeroing(rewriter);
    }
    origins_follow(rewriter);
    writer_copy(&rewriter->writer, now->block, now->codes);
    return true;
}

static bool check_length(Rewriter *rewriter)
{
    const Traits *traits = rewriter_traits(rewriter);
    return !rewriter->writer.too_long ||
           REFUSE(rewriter,
                  "the block's words would be longer than the %zu characters that %s takes; move "
                  "some of them to a line of their own",
                  traits->longest_line, traits->name);
}

static bool rewrite_line(Rewriter *rewriter)
{
    const Snapshot *now = rewriter->now;
    const Block *block = now->block;
    writer_begin(&rewriter->writer, block);
    if (now->kind == EXPANDED_TEXT) {
        writer_text(&rewriter->writer, &block->line);
        return true;
    }
    /* Nothing may come before the program's number. */
    if (!rewriter->marked &&
        (now->kind != EXPANDED_BLOCK || (block->count && !(block->letters & LETTER('O'))))) {
        marks_write(rewriter);
    }
    if (now->kind == EXPANDED_BLOCK) {
        return (!block->comment || marks_check(rewriter)) && rewrite_block(rewriter);
    }
    if (now->kind == EXPANDED_REPEAT && !origins_put_back(rewriter)) {
        return false;
    }
    rewriter->turned = now->kind == EXPANDED_HOMING ? 0 : rewriter->turned;
    writer_statement(&rewriter->writer, &block->line);
    return true;
}

static bool rewrite_lines(Rewriter *rewriter, ReadAhead *reader, const Source *source)
{
    LineStatus status;
    while ((status = read_ahead_next(reader, &rewriter->now, rewriter->error)) == LINE_READ) {
        rewriter->move = rewriter->now->move;
        if (rewriter->now->kind == EXPANSION_BEGINS) {
            if (!nc_rehearse(read_ahead_stop(reader), source, &rewriter->options->setup,
                             rewriter->error)) {
                return false;
            }
        } else if (!rewrite_line(rewriter) || !check_length(rewriter)) {
            expander_trace(read_ahead_stop(reader)->expander, rewriter->error);
            return false;
        }
        rewriter->writer.motion = rewriter->now->ended ? NO_CODE : rewriter->writer.motion;
    }
    return status == LINE_END;
}

bool nc_rewrite(Arena *arena, const Source *source, const RewriteOptions *options,
                const Mapping *mapping, FILE *out, RewriteSummary *summary, Error *error)
{
    *summary = (RewriteSummary){0};
    ReadAhead *reader = read_ahead_open(arena, source, &options->setup, error);
    if (!reader) {
        return false;
    }
    Rewriter rewriter = {.options = options,
                         .mapping = mapping,
                         .summary = summary,
                         .writer = writer_start(arena, traits_of(&options->setup), out),
                         .error = error};
    if (!rewrite_lines(&rewriter, reader, source)) {
        return false;
    }
    const MoveStream *stream = read_ahead_stop(reader);
    writer_flush(&rewriter.writer);
    summary->blocks_out = rewriter.writer.blocks;
    summary->macros = expander_findings(stream->expander);
    summary->shift_left = vec_length(rewriter.skew);
    summary->thousandths = stream->transform.thousandths;
    summary->first_g10 = stream->interpreter.state.first_g10;
    return summary->compensated + summary->uncompensated.count ||
           FAIL(error, (Place){source->path, 1},
                "the program holds no move; check that this is the right file");
}
