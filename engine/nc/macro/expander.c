#include "engine/nc/macro/expander.h"

#include "engine/nc/macro/messages.h"
#include "engine/nc/macro/obey.h"
#include "engine/nc/macro/outline.h"
#include "engine/nc/read/language.h"
#include "engine/nc/write/block_edit.h"

#include <string.h>

Expander *expander_open(Arena *arena, const Source *source, const NcSetup *setup, Oracle oracle,
                        Error *error)
{
    Expander *expander = NEW(arena, Expander);
    expander->arena = expander->flow.arena = arena;
    expander->setup = setup;
    expander->traits = traits_of(setup);
    expander->library = (Library){arena, .setup = setup};
    expander->line_end = "\n";
    expander->statement = statement_create(arena);
    expander->other = statement_create(arena);
    expander->outbox = text_create(arena);
    expander->scratch = text_create(arena);
    expander->flow.most_work =
        setup->most_repeated_lines ? setup->most_repeated_lines : MAX_REPEATED_LINES;
    *expander->flow.frames =
        (Frame){.file = library_open(&expander->library, source, error), .next = 1};
    return expander->flow.frames->file &&
                   variables_start(&expander->variables, arena, setup, oracle, error)
               ? expander
               : NULL;
}

/* A repeated block loses its N, so that a restart cannot find the wrong pass. A second program
 * number goes too, as the control would split the file there. */
static Step drop_numbers(Expander *expander, const Output *out)
{
    Block *block = out->block;
    Place place = block->line.place;
    BlockEdit edit;
    edit.dropped = edit.count = 0;
    if (block->letters & LETTER('O') && expander->flow.line_depth) {
        return outline_refuse_open_end(expander, place, out->error);
    }
    if (block->letters & LETTER('O') && expander->stage != BEFORE_PROGRAM) {
        expander->findings.runs_on = place;
        edit_drop(&edit, block, block_word(block, 'O'));
    }
    if (block->letters & LETTER('N') && flow_repeats(&expander->flow, place.line)) {
        edit_drop(&edit, block, block_word(block, 'N'));
    }
    if (edit.dropped && !edit_apply(&edit, block, expander->scratch, out->error)) {
        return STEP_FAILS;
    }
    return edit.dropped && !block->line.length ? STEP_GOES_ON : STEP_GIVES_LINE;
}

/* Some plain blocks change variables too. */
static void follow_variables(Variables *variables, const Block *block, const Codes *codes)
{
    if (code_sets_origin(codes->of[GROUP_ONCE])) {
        variables_forget_tables(variables);
    }
    if (codes->changes_tool || codes->names_tool) {
        variables_change_tool(variables);
    }
    const Word *asked = codes->asks_operator ? block_word(block, 'P') : NULL;
    Variable answer;
    if (asked && variables_numbered(variables, asked->value, &answer, NULL)) {
        variables_set(variables, answer, (Value){VALUE_UNKNOWN, .origin = answer.key});
    }
}

/* Follows where the program stands, for a block that has been parsed. */
static Step give_block(Expander *expander, const Output *out)
{
    const Block *block = out->block;
    *out->kind = EXPANDED_BLOCK;
    Step step = expander->findings.expanded ? drop_numbers(expander, out) : STEP_GIVES_LINE;
    if (step != STEP_GIVES_LINE || !block->count) {
        return step;
    }
    if (block->letters & (AXIS_WORDS | CENTRE_WORDS | POLAR_WORDS)) {
        expander->has_moved = true;
        expander->flow.idle = 0;
    }
    follow_variables(&expander->variables, block, out->codes);
    bool ends = out->codes->ends_program && !block->skip_level;
    expander->has_ended |= ends;
    expander->after_mark = false;
    if (expander->stage <= IN_PROGRAM) {
        expander->stage = ends && !expander->traits->is_streamed ? AFTER_END : IN_PROGRAM;
    }
    return STEP_GIVES_LINE;
}

static Step give_posted(Expander *expander, const Output *out)
{
    Posted posted = expander->posted.items[expander->taken++];
    char *text = expander->outbox->data + posted.offset;
    Line line = {text, strlen(text), expander->line_end, .place = expander->statement.line.place};
    if (posted.kind != EXPANDED_BLOCK) {
        return outline_give(out, posted.kind, &line);
    }
    return block_parse(&line, out->block, out->error) &&
                   codes_read(out->block, expander->setup, out->codes, out->error)
               ? give_block(expander, out)
               : STEP_FAILS;
}

static bool check_semicolon(const Expander *expander, const Block *block, Error *error)
{
    if (!block->count) {
        return language_check_header(&block->line, error);
    }
    return !expander->traits->semicolon_ends_block ||
           block_check_semicolon(&block->line, block->after_semicolon, error);
}

static Step read_code(Expander *expander, const Line *line, const Output *out)
{
    Block *block = out->block;
    if (block_parse(line, block, NULL) && codes_read(block, expander->setup, out->codes, NULL) &&
        !(block->comment && expander->traits->macros == O_WORDS &&
          messages_print_values(block->comment))) {
        return !block->after_semicolon || check_semicolon(expander, block, out->error)
                   ? give_block(expander, out)
                   : STEP_FAILS;
    }
    if (expander->has_ended) { /* where the control would refuse it too */
        expander->findings.unread_blocks++;
        return outline_give(out, EXPANDED_TEXT, line);
    }
    if (!statement_split(&expander->statement, line)) {
        error_set(out->error, line->place, "a comment is not closed; add the missing bracket");
        return STEP_FAILS;
    }
    expander->waits = true;
    if (expander->findings.expanded) {
        return STEP_GOES_ON;
    }
    expander->findings.expanded = true;
    return outline_give(out, EXPANSION_BEGINS,
                        &(Line){expander->scratch->data, 0, "", .place = line->place});
}

static Step read_line(Expander *expander, const Output *out)
{
    Line line;
    LineStatus status = flow_next(&expander->flow, &line, out->error);
    if (status != LINE_READ) {
        const ProgramFile *file = flow_frame(&expander->flow)->file;
        return status == LINE_ERROR ? STEP_FAILS
               : expander->flow.depth
                   ? outline_refuse_open_end(expander, (Place){file->path, file->last_line},
                                             out->error)
                   : STEP_ENDS;
    }
    expander->line_end = *line.end && !expander->flow.depth ? line.end : expander->line_end;
    line.end = expander->findings.expanded ? expander->line_end : line.end;
    const char *text = line.text;
    while (*text == ' ' || *text == '\t') {
        text++;
    }
    if (line.has_zero) {
        return outline_padded(expander, &line, out);
    }
    if (*text == '%') {
        return outline_tape_mark(expander, &line, out);
    }
    if (expander->stage >= AFTER_END) {
        return outline_beyond_end(expander, &line, text, out);
    }
    if (*text == '<' && expander->stage == BEFORE_PROGRAM) { /* a name in place of an O number */
        return outline_give(out, EXPANDED_TEXT, &line);
    }
    return *text == '$' && expander->traits->is_streamed ? outline_command(&line, text, out)
                                                         : read_code(expander, &line, out);
}

static Step take_step(Expander *expander, const Output *out)
{
    if (expander->waits) {
        expander->waits = false;
        expander->stage = expander->statement.code->length ? IN_PROGRAM : expander->stage;
        return obey_statement(expander, out->error) ? STEP_GOES_ON : STEP_FAILS;
    }
    if (expander->taken < expander->posted.count) {
        return give_posted(expander, out);
    }
    if (expander->stage >= AFTER_END && expander->findings.expanded) {
        return expander->stage == FINISHED ? STEP_ENDS : outline_wind_up(expander, out);
    }
    return read_line(expander, out);
}

LineStatus expander_next(Expander *expander, ExpandedKind *kind, Block *block, Codes *codes,
                         Error *error)
{
    Output out = {kind, block, codes, error};
    Step step;
    while ((step = take_step(expander, &out)) == STEP_GOES_ON) {
    }
    return step == STEP_GIVES_LINE ? LINE_READ : step == STEP_ENDS ? LINE_END : LINE_ERROR;
}

void expander_count_copy(Expander *expander)
{
    /* It costs as much as about so many lines. */
    enum { WEIGHT = 3 };
    expander->flow.work += expander->flow.again ? WEIGHT : 0;
}

void expander_trace(const Expander *expander, Error *error)
{
    flow_trace(&expander->flow, error);
}

MacroFindings expander_findings(const Expander *expander)
{
    MacroFindings findings = expander->findings;
    findings.read_vacant = expander->variables.first_argument;
    findings.changed_given = expander->variables.changed_given;
    return findings;
}

void expander_foresee(Expander *expander, const Expander *rehearsed)
{
    const Spans *loops = &rehearsed->flow.loops;
    for (size_t i = 0; i < loops->count; i++) {
        LIST_PUSH(expander->arena, &expander->flow.foreseen, loops->items[i]);
    }
}

void expander_restart(Expander *expander)
{
    expander->flow.frames->next = 1;
    expander->flow.farthest = expander->flow.work = expander->guards = 0;
    expander->stage = BEFORE_PROGRAM;
    expander->has_moved = false;
}

bool expander_same_variables(const Expander *a, const Expander *b)
{
    return variables_equal(&a->variables, &b->variables);
}
