#include "engine/input/formats/splitter.h"

#include "engine/base/names.h"

#include <string.h>

Splitter *splitter_create(Arena *arena)
{
    Splitter *splitter = NEW(arena, Splitter);
    splitter->copy = text_create(arena);
    splitter->alignment.arena = arena;
    return splitter;
}

/* Removes the quotes from the cell at `text`. Returns what follows it, or NULL if it is open. */
static char *unquote(char *text)
{
    char *out = text;
    for (text++; *text; text++) {
        if (*text == '"' && *++text != '"') {
            memset(out, ' ', (size_t)(text - out));
            return text;
        }
        *out++ = *text;
    }
    return NULL;
}

static Split split_at_separators(Splitter *splitter, char *text)
{
    for (bool more = true; more;) {
        while (*text == ' ') {
            text++;
        }
        char *end = *text == '"' ? unquote(text) : text;
        if (!end || splitter->row.count == MAX_TABLE_COLUMNS) {
            return end ? SPLIT_TOO_WIDE : SPLIT_OPEN_QUOTE;
        }
        end = strchrnul(end, splitter->separator);
        more = *end != '\0';
        *end = '\0';
        splitter->cells[splitter->row.count++] = text_trim(text);
        text = end + 1;
    }
    return SPLIT_DONE;
}

/* A unit in brackets stays with its heading, and a clock time with its date. */
static char *end_of_word(const Splitter *splitter, char *text, bool heading)
{
    char *end = text + strcspn(text, " \t");
    char *next = end + strspn(end, " \t");
    if (heading && (*next == '(' || *next == '[')) {
        char *close = strpbrk(next, ")]");
        next = close ? close : next;
        return next + strcspn(next, " \t");
    }
    char *next_end = next + strcspn(next, " \t");
    bool is_date = end - text >= 8 && strspn(text, "0123456789-/.") == (size_t)(end - text);
    return !heading && !splitter->parts_dates && is_date &&
                   memchr(next, ':', (size_t)(next_end - next))
               ? next_end
               : end;
}

static Split find_words(Splitter *splitter, char *line, bool heading)
{
    Spans *words = &splitter->alignment.words;
    words->count = 0;
    for (char *text = line; *(text += strspn(text, " \t"));) {
        char *end = *text == '"' ? unquote(text) : text;
        if (!end || words->count == MAX_TABLE_COLUMNS) {
            return end ? SPLIT_TOO_WIDE : SPLIT_OPEN_QUOTE;
        }
        end = end_of_word(splitter, end, heading);
        LIST_PUSH(splitter->alignment.arena, words,
                  (Span){.start = (size_t)(text - line), .end = (size_t)(end - line)});
        text = end;
    }
    return SPLIT_DONE;
}

static void cut_cells(Splitter *splitter, char *line, Spans spans)
{
    static char empty[] = "";
    for (size_t i = 0; i < spans.count; i++) {
        const Span *span = &spans.items[i];
        if (span->end) {
            line[span->end] = '\0';
        }
        splitter->cells[splitter->row.count++] = span->end ? text_trim(line + span->start) : empty;
    }
}

static bool is_blank(char separator)
{
    return separator == ' ' || separator == SEPARATOR_GAPS;
}

Split split_row(Splitter *splitter, char *text, Place place)
{
    splitter->row = (Row){splitter->cells, 0, place};
    if (!is_blank(splitter->separator)) {
        return split_at_separators(splitter, text);
    }
    Alignment *alignment = &splitter->alignment;
    Split outcome = find_words(splitter, text, false);
    Alignedness aligned = outcome == SPLIT_DONE ? alignment_of_row(alignment, text) : ALIGNED_NOT;
    cut_cells(splitter, text, aligned == ALIGNED ? alignment->cells : alignment->words);
    return aligned == ALIGNED_AMBIGUOUS ? SPLIT_AMBIGUOUS : outcome;
}

static char *copy_of(Splitter *splitter, const char *text)
{
    splitter->copy->length = 0;
    text_add_bytes(splitter->copy, text, strlen(text));
    return splitter->copy->data;
}

Split split_copy(Splitter *splitter, const char *text, Place place)
{
    return split_row(splitter, copy_of(splitter, text), place);
}

Split split_header(Splitter *splitter, const char *text, size_t indent, Place place)
{
    if (!is_blank(splitter->separator)) {
        return split_copy(splitter, text, place);
    }
    char *line = copy_of(splitter, text);
    Alignment *alignment = &splitter->alignment;
    Split outcome = find_words(splitter, line, true);
    alignment_of_header(alignment, line, indent, alignment->words,
                        splitter->separator == SEPARATOR_GAPS);
    splitter->row = (Row){splitter->cells, 0, place};
    cut_cells(splitter, line, alignment->headings);
    return outcome;
}

/* What a spreadsheet shows for a formula that has no result. */
static bool is_failed_formula(const char *text)
{
    static const char *const marks[] = {"#N/A",  "#NV",    "#DIV/0!", "#REF!",   "#VALUE!",
                                        "#NUM!", "#NAME?", "#WERT!",  "#BEZUG!", "#ZAHL!"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (name_after(text, marks[i])) {
            return true;
        }
    }
    return false;
}

const char *comment_in(const char *text)
{
    text += strspn(text, " \t");
    text += text[0] == '"' && text[1] == '#' && text[2] == ' ';
    return *text == '#' && !is_failed_formula(text) ? text + 1 : NULL;
}
