#include "engine/nc/read/block.h"

#include "engine/base/number.h"
#include "engine/nc/read/language.h"

#include <string.h>

#define LARGEST_WORD 1e10

char word_letter(char c)
{
    bool is_letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    return (char)(is_letter ? c & ~0x20 : c == '@' ? POLAR_RADIUS : c == '^' ? POLAR_ANGLE : 0);
}

static const char *skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '\x1A' || *text == '\f') {
        text++;
    }
    return text;
}

static bool refuse_text(const Block *block, const char *at, Error *error)
{
    Place place = block->line.place;
    if (!error || !language_check(&block->line, error)) {
        return false;
    }
    if (*at == ',') {
        return FAIL(error, place,
                    "'%.12s' asks for automatic corner rounding or chamfering; program the corner "
                    "as an arc or a line",
                    at);
    }
    return FAIL(error, place, "cannot read '%.30s' as G-code; correct it, or put it in a comment",
                at);
}

static const char *add_word(Block *block, const char *at, char letter, Error *error)
{
    const char *text = block->line.text;
    double value = 0;
    bool has_point;
    const char *end = number_scan_plain(skip_blanks(at + 1), &value, &has_point);
    bool too_much = block->count == MOST_WORDS || fabs(value) > LARGEST_WORD;
    bool repeated = block->letters & LETTER(letter) && letter != 'G' && letter != 'M';
    if (end && !too_much && !repeated) {

        block->letters |= LETTER(letter);
        block->by_letter[letter - 'A'] = (uint8_t)block->count;
        block->words[block->count++] =
            (Word){letter, has_point, value, (uint32_t)(at - text), (uint32_t)(end - text)};
        return end;
    }
    if (!end) {
        refuse_text(block, at, error);
    } else if (too_much) {
        error_set(error, block->line.place,
                  "the block has too many words or too large a number at '%.20s'; correct it", at);
    } else {
        error_set(error, block->line.place, "the block has two %c words; keep one",
                  letter > 'Z' ? *at : letter);
    }
    return NULL;
}

/* Brackets nest if they balance, as in (TOOL (NEW)). Otherwise the first closing one counts. */
const char *block_comment_end(const char *bracket)
{
    int depth = 0;
    for (const char *c = bracket; *c; c++) {
        depth += (*c == '(') - (*c == ')');
        if (!depth) {
            return c + 1;
        }
    }
    const char *close = strchr(bracket, ')');
    return close ? close + 1 : NULL;
}

static const char *skip_comment(Block *block, const char *at, Error *error)
{
    block->comment = block->comment ? block->comment : at;
    const char *end = block_comment_end(at);
    if (!end) {
        error_set(error, block->line.place, "a comment is not closed; add the missing bracket");
    }
    return end;
}

static const char *scan_skip_mark(Block *block, const char *at)
{
    bool numbered = at[1] >= '1' && at[1] <= '9';
    block->skip_level = numbered ? at[1] - '0' : 1;
    at += 1 + numbered;
    block->code_start = (uint32_t)(at - block->line.text);
    return at;
}

void block_clear(Block *block, const Line *line)
{
    block->line = *line;
    block->skip_level = 0;
    block->code_start = block->letters = 0;
    block->count = 0;
    block->comment = block->after_semicolon = NULL;
}

bool block_parse(const Line *line, Block *block, Error *error)
{
    block_clear(block, line);
    const char *at = skip_blanks(line->text);
    at = *at == '/' ? scan_skip_mark(block, at) : at;
    while (at && *(at = skip_blanks(at))) {
        /* ISO tape code writes O as a colon. */
        char letter = (char)(*at == ':' && !block->count ? 'O' : word_letter(*at));
        if (letter) {
            at = add_word(block, at, letter, error);
        } else if (*at == '(') {
            at = skip_comment(block, at, error);
        } else if (*at == ';') {
            block->after_semicolon = at + 1;
            return true;
        } else {
            return refuse_text(block, at, error);
        }
    }
    return at != NULL;
}

int word_code(const Word *word)
{
    double tenths = word->value * 10;
    int code = tenths >= 0 && tenths < 1e6 ? (int)(tenths + 0.5) : -1;
    return fabs(tenths - code) < 1e-6 ? code : -1;
}

bool refuse_integer(char letter, double value, Place place, Error *error)
{
    return FAIL(
        error, place,
        "%c%.0f has no decimal point, and a setting of the control decides what that means; add "
        "`integer_coordinates = units` or `integer_coordinates = increments` to the test",
        letter, value);
}

static bool starts_macro(const char *text)
{
    static const char *const starts[] = {"GOTO", "WHILE", "IF[", "IF [", "END1",
                                         "END2", "END3",  "M97", "M98",  "M99"};
    text = skip_blanks(text);
    bool starts_so = *text == '#' && strchr(text, '=');
    for (size_t i = 0; *text && i < COUNT_OF(starts); i++) {
        starts_so |= strncmp(text, starts[i], strlen(starts[i])) == 0;
    }
    return starts_so;
}

bool block_check_semicolon(const Line *line, const char *after_semicolon, Error *error)
{
    Line rest = *line;
    rest.text += after_semicolon - rest.text;
    Block second;
    bool is_code = block_parse(&rest, &second, NULL) && second.letters & (AXIS_WORDS | LETTER('G'));
    return !(is_code || starts_macro(rest.text)) ||
           FAIL(error, rest.place,
                "'%.30s' after the semicolon may be a comment or another block; put it in "
                "brackets, or on a line of its own",
                rest.text);
}
