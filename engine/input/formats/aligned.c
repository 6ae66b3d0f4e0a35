#include "engine/input/formats/aligned.h"

#include <ctype.h>

enum { TAB_STOP = 8 };

static void measure(const char *line, size_t indent, Spans words)
{
    size_t at = 0;
    size_t column = indent;
    for (size_t i = 0; i < 2 * words.count; i++) {
        Span *word = &words.items[i / 2];
        for (; at < (i % 2 ? word->end : word->start); at++) {
            column += line[at] == '\t' ? TAB_STOP - column % TAB_STOP : (line[at] & 0xC0) != 0x80;
        }
        *(i % 2 ? &word->right : &word->left) = column;
    }
}

static bool is_close(const char *line, const Span *before, const Span *after)
{
    return after->start == before->end + 1 && line[before->end] == ' ';
}

static void extend(Span *span, const Span *word)
{
    *span = span->end ? (Span){span->start, word->end, span->left, word->right} : *word;
}

void alignment_of_header(Alignment *alignment, const char *line, size_t indent, Spans words,
                         bool by_gaps)
{
    measure(line, indent, words);
    alignment->headings.count = alignment->heading_of.count = 0;
    alignment->is_aligned = false;
    for (size_t i = 0; i < words.count; i++) {
        bool close = i && is_close(line, &words.items[i - 1], &words.items[i]);
        alignment->is_aligned |= i && !close;
        if (!close || !by_gaps) {
            LIST_PUSH(alignment->arena, &alignment->headings, (Span){0});
        }
        extend(&alignment->headings.items[alignment->headings.count - 1], &words.items[i]);
        LIST_PUSH(alignment->arena, &alignment->heading_of, alignment->headings.count - 1);
    }
}

/* Whether a word of letters has another right after it, in a row that has wider gaps too. */
static bool may_hold_blank(const char *line, Spans words)
{
    bool close_after_name = false;
    bool has_gap = false;
    for (size_t i = 1; i < words.count; i++) {
        const Span *before = &words.items[i - 1];
        bool close = is_close(line, before, &words.items[i]);
        unsigned char first = (unsigned char)line[before->start];
        close_after_name |= close && (isalpha(first) || first >= 0x80);
        has_gap |= !close;
    }
    return close_after_name && has_gap;
}

/* The one heading at or after `from` that the word stands under; else `count` for none, or NO_CELL.
 */
static size_t heading_over(const Spans *headings, size_t from, const Span *word)
{
    while (from < headings->count && headings->items[from].right <= word->left) {
        from++;
    }
    if (from == headings->count || headings->items[from].left >= word->right) {
        return headings->count;
    }
    return from + 1 < headings->count && headings->items[from + 1].left < word->right ? NO_CELL
                                                                                      : from;
}

static void clear_cells(Alignment *alignment)
{
    alignment->cells.count = 0;
    for (size_t i = 0; i < alignment->headings.count; i++) {
        LIST_PUSH(alignment->arena, &alignment->cells, (Span){0});
    }
}

/* Words that stand under no heading belong to the word that they are one blank away from. */
static bool sort_by_position(Alignment *alignment, const char *line)
{
    const Spans *words = &alignment->words;
    size_t none = alignment->headings.count;
    size_t cell = 0;
    Span waiting = {0};
    clear_cells(alignment);
    for (size_t i = 0; i < words->count; i++) {
        const Span *word = &words->items[i];
        bool close = i && is_close(line, word - 1, word);
        size_t over = heading_over(&alignment->headings, cell, word);
        if (over == NO_CELL || (waiting.end && !close) ||
            (over == cell && alignment->cells.items[cell].end && !close)) {
            return false;
        }
        if (over == none && (waiting.end || !close)) {
            extend(&waiting, word);
            continue;
        }
        cell = over == none ? cell : over;
        if (waiting.end) {
            extend(&alignment->cells.items[cell], &waiting);
        }
        extend(&alignment->cells.items[cell], word);
        waiting = (Span){0};
    }
    return !waiting.end;
}

static bool edges_line_up(const Alignment *alignment)
{
    for (size_t i = 0; i < alignment->cells.count; i++) {
        const Span *cell = &alignment->cells.items[i];
        const Span *heading = &alignment->headings.items[i];
        if (cell->end && cell->left != heading->left && cell->right != heading->right) {
            return false;
        }
    }
    return true;
}

/* Whether words stand squarely under other headings than their count would give them. */
static bool looks_shifted(const Alignment *alignment)
{
    size_t shifted = 0;
    for (size_t i = 0, from = 0; i < alignment->words.count; i++) {
        const Span *word = &alignment->words.items[i];
        size_t over = heading_over(&alignment->headings, from, word);
        if (over < alignment->headings.count) {
            const Span *heading = &alignment->headings.items[over];
            size_t counted = alignment->words.count == alignment->headings.count
                                 ? i
                                 : alignment->heading_of.items[i];
            shifted +=
                over < counted && (word->left == heading->left || word->right == heading->right);
            from = over;
        }
    }
    return shifted > 1;
}

static bool has_empty_cell(const Alignment *alignment)
{
    for (size_t i = 0; i < alignment->cells.count; i++) {
        if (!alignment->cells.items[i].end) {
            return true;
        }
    }
    return false;
}

Alignedness alignment_of_row(Alignment *alignment, const char *line)
{
    const Spans *words = &alignment->words;
    size_t headings = alignment->headings.count;
    bool is_usual = words->count == headings || words->count == alignment->heading_of.count;
    if (!alignment->is_aligned || !words->count) {
        return ALIGNED_NOT;
    }
    if (!is_usual || may_hold_blank(line, *words)) {
        measure(line, 0, *words);
        if (sort_by_position(alignment, line)) {
            return !has_empty_cell(alignment) || edges_line_up(alignment) ? ALIGNED
                                                                          : ALIGNED_AMBIGUOUS;
        }
        if (is_usual && looks_shifted(alignment)) {
            return ALIGNED_AMBIGUOUS;
        }
    }
    if (words->count == headings || !is_usual) {
        return ALIGNED_NOT;
    }
    clear_cells(alignment);
    for (size_t i = 0; i < words->count; i++) {
        extend(&alignment->cells.items[alignment->heading_of.items[i]], &words->items[i]);
    }
    return ALIGNED;
}
