#include "engine/nc/macro/words.h"

#include "engine/base/number.h"

enum { FINEST_DECIMALS = 9, MACRO_B_DECIMALS = 4 };

#define LARGEST_VALUE 1e9
#define LENGTH_WORDS                                                                               \
    (LETTER('X') | LETTER('Y') | LETTER('Z') | CENTRE_WORDS | LETTER('Q') | LETTER('R') |          \
     LETTER('U') | LETTER('V') | LETTER('W'))
#define ANGLE_WORDS (LETTER('A') | LETTER('B') | LETTER('C'))
#define COUNTING_WORDS (LETTER('T') | LETTER('M') | LETTER('H') | LETTER('L'))

static double ask(const Expander *expander, Fact fact)
{
    return expander->variables.oracle.ask(expander->variables.oracle.context, fact);
}

double words_increment(const Expander *expander, char letter, double increment)
{
    if (!expander->traits->counts_increments || !(LETTER(letter) & (LENGTH_WORDS | ANGLE_WORDS))) {
        return 0;
    }
    /* While the unit is not known, the finer step loses nothing. */
    return LETTER(letter) & ANGLE_WORDS || ask(expander, FACT_UNITS) == 21 ? increment
                                                                           : increment / 10;
}

static bool read_word(Expander *expander, Scanner *scanner, MacroWord *word)
{
    *word = (MacroWord){word_letter(*scanner->at), .start = scanner->at + 1};
    double number;
    word->end = number_scan_plain(word->start, &number, &word->has_point);
    if (word->end) {
        word->value = value_of_number(number);
        scanner->at = word->end;
        return true;
    }
    if (word->letter == 'N' || word->letter == 'O') {
        return scanner_refuse(scanner, "a plain number");
    }
    double step = words_increment(expander, word->letter, expander->setup->macro_step);
    scanner->at = word->start;
    scanner->arithmetic.round_step = step > 0 ? step : 1;
    bool read = expression_operand(scanner, &word->value);
    scanner->arithmetic.round_step = 1;
    word->computed = true;
    word->end = scanner->at;
    return read;
}

bool words_read(Expander *expander, Scanner *scanner, MacroWords *words)
{
    words->count = words->assignment_count = 0;
    for (bool read = true; *scanner->at;) {
        if (words->count == MOST_WORDS || words->assignment_count == MOST_WORDS) {
            return REFUSE_STATEMENT(expander, scanner->error,
                                    "the block has too many words; split it");
        }
        if (*scanner->at == '#' && expander->traits->macros == O_WORDS) {
            read = assignment_read(scanner, &words->assignments[words->assignment_count++]);
        } else if (word_letter(*scanner->at)) {
            read = read_word(expander, scanner, &words->words[words->count++]);
        } else {
            read = scanner_refuse(scanner, "a word, or brackets round the expression,");
        }
        if (!read) {
            return false;
        }
    }
    return true;
}

MacroWord *words_find(MacroWords *words, char letter)
{
    for (size_t i = 0; i < words->count; i++) {
        if (words->words[i].letter == letter && words->words[i].value.kind != VALUE_VACANT) {
            return &words->words[i];
        }
    }
    return NULL;
}

int words_code(const MacroWord *word)
{
    bool is_code = (word->letter == 'G' || word->letter == 'M') && word->value.kind == VALUE_KNOWN;
    return is_code ? word_code(&(Word){.value = word->value.number}) : -1;
}

/* What gives I, J, K, P and Q their meaning. */
typedef struct {
    bool drills, dwells, scales;
} Context;

static Context context_of(const Expander *expander, const MacroWords *words)
{
    Context context = {0};
    bool in_cycle = ask(expander, FACT_CYCLE) != 80;
    bool makes_hole = false;
    for (const MacroWord *word = words->words; word < words->words + words->count; word++) {
        int code = word->letter == 'G' ? words_code(word) : -1;
        int group = code < 0 ? NOT_KNOWN : dialect_g_group(expander->setup->dialect, code);
        in_cycle = group == GROUP_CYCLE ? code != CYCLE_OFF
                                        : in_cycle && group != GROUP_MOTION && group != GROUP_ONCE;
        makes_hole |= group == GROUP_CYCLE || LETTER(word->letter) & AXIS_WORDS;
        context.dwells |= code == 40;
        context.scales |= code == 510;
    }
    context.drills = in_cycle && makes_hole;
    return context;
}

/* The step that Macro B rounds a word to. One of 1 is written without a point. */
static double macro_b_step(const Expander *expander, const MacroWords *words, const MacroWord *word)
{
    char letter = word->letter;
    double fraction = pow(10, -MACRO_B_DECIMALS);
    if (LETTER(letter) & (CENTRE_WORDS | LETTER('P') | LETTER('Q'))) {
        Context context = context_of(expander, words);
        bool is_whole = word->value.number == round(word->value.number);
        if (context.scales) {
            return fabs(word->value.number) < LARGEST_FACTOR ? fraction / 10 : 1;
        }
        if (letter == 'P') {
            return (context.dwells || context.drills) && expander->traits->p_has_point
                       ? 10 * fraction
                       : 1;
        }
        if (context.drills ? letter == 'K' && expander->traits->k_repeats
                           : letter == 'Q' && is_whole && ask(expander, FACT_CYCLE) == 80) {
            return 1;
        }
    }
    double increment = words_increment(expander, letter, expander->setup->macro_step);
    return increment > 0                    ? increment
           : letter == 'F' || letter == 'E' ? fraction
           : letter == 'G'                  ? 0.1
                                            : 1;
}

static void put_value(const Expander *expander, const MacroWords *words, const MacroWord *word,
                      Text *out)
{
    double value = word->value.number;
    bool needs_point = LETTER(word->letter) & AXIS_WORDS;
    if (expander->traits->macros == MACRO_B) {
        double step = macro_b_step(expander, words, word);
        value = arithmetic_round(value, step);
        needs_point = step < 1 && word->letter != 'G';
    } else if (LETTER(word->letter) & COUNTING_WORDS && fabs(value - round(value)) < NEARLY_WHOLE) {
        value = round(value);
    }
    char digits[40];
    char *end = number_put_scaled(digits, llround(value * 1e9), FINEST_DECIMALS, 0);
    text_add_bytes(out, digits, (size_t)(end - digits) - (end[-1] == '.' && !needs_point));
}

static bool check_value(Expander *expander, const MacroWord *word, Error *error)
{
    char what[] = "the ? word";
    what[4] = word->start[-1];
    return expansion_known(expander, word->value, what, error) &&
           (fabs(word->value.number) < LARGEST_VALUE || !word->computed ||
            REFUSE_STATEMENT(expander, error, "%s comes to %g, which is too large; correct it",
                             what, word->value.number));
}

static Text *start_block(Expander *expander)
{
    const Statement *statement = &expander->statement;
    Text *out = expansion_post(expander, EXPANDED_BLOCK);
    size_t length = (size_t)(statement->body - statement->code->data);
    bool keeps_number = length > statement->mark_length &&
                        !flow_repeats(&expander->flow, statement->line.place.line);
    text_add_bytes(out, statement->code->data, keeps_number ? length : statement->mark_length);
    text_add_bytes(out, " ", keeps_number);
    return out;
}

/* A vacant value leaves its word out. */
bool words_post(Expander *expander, const MacroWords *words, Error *error)
{
    Text *out = NULL;
    for (const MacroWord *word = words->words; word < words->words + words->count; word++) {
        if (word->used || word->value.kind == VALUE_VACANT) {
            continue;
        }
        if (!check_value(expander, word, error)) {
            return false;
        }
        char head[] = {' ', word->start[-1]};
        bool is_first = !out;
        out = is_first ? start_block(expander) : out;
        text_add_bytes(out, head + is_first, sizeof head - is_first);
        if (word->computed) {
            put_value(expander, words, word, out);
        } else {
            text_add_bytes(out, word->start, (size_t)(word->end - word->start));
        }
    }
    return true;
}
