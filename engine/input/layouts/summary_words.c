#include "engine/input/layouts/summary_words.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/input/table/cells.h"

#include <ctype.h>
#include <string.h>

static const char *const NAMES[] = {
    [SUMMARY_MEAN] = "mean|means|average|avg|ave|mittelwert|mittel|moyenne|x\u0304|xbar|bar|平均",
    [SUMMARY_SUM] = "total|totals|sum|summe|gesamt|合計",
    [SUMMARY_LOWEST] = "min|minimum",
    [SUMMARY_HIGHEST] = "max|maximum",
    [SUMMARY_RANGE] = "range|spread|spannweite",
    [SUMMARY_DEVIATION] = "s|si|sd|std|stdev|stddev|standard|sigma|σ|stabw|standardabweichung",
    [SUMMARY_OTHER] = "median|count|rms|variance|reversal|repeatability|accuracy|backlash|cp|cpk",
};

static const char QUALIFIERS[] =
    "x|dev|deviation|deviations|error|value|of|all|runs|the|grand|um|µm|"
    "mm|unidirectional|bidirectional|positional|uncertainty";

static size_t sign_length(const char *text)
{
    static const char *const signs[] = {"+", "-", "−", "–", "↑", "↓", "±"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (strncmp(text, signs[i], strlen(signs[i])) == 0) {
            return strlen(signs[i]);
        }
    }
    return 0;
}

static size_t word_length(const char *text)
{
    if (sign_length(text)) {
        return sign_length(text);
    }
    if (isdigit((unsigned char)*text)) {
        return strspn(text, "0123456789");
    }
    size_t length = 0;
    while ((isalpha((unsigned char)text[length]) || (unsigned char)text[length] >= 0x80) &&
           !sign_length(text + length)) {
        length++;
    }
    return length;
}

bool words_of_label(const char *label, Words *words)
{
    words->count = 0;
    while (*label) {
        size_t length = word_length(label);
        if (length > LONGEST_WORD || (length && words->count == MOST_WORDS)) {
            return false;
        }
        if (length) {
            *(char *)mempcpy(words->items[words->count], label, length) = '\0';
            words->attached[words->count++] = word_length(label + length) > 0;
        }
        label += length ? length : 1;
    }
    return true;
}

Summary summary_of_word(const char *word)
{
    for (Summary summary = SUMMARY_MEAN; summary <= SUMMARY_OTHER; summary++) {
        if (name_choice(word, NAMES[summary]) >= 0) {
            return summary;
        }
    }
    return SUMMARY_NONE;
}

Summary summary_of_label(const char *label, double *times)
{
    Words words;
    Summary found = SUMMARY_NONE;
    double factor = 1;
    if (!*label || isdigit((unsigned char)label[strlen(label) - 1]) ||
        !words_of_label(label, &words)) {
        return SUMMARY_NONE;
    }
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (isdigit((unsigned char)*word)) {
            if (i + 1 == words.count || summary_of_word(words.items[i + 1]) != SUMMARY_DEVIATION) {
                return SUMMARY_NONE;
            }
            number_parse(word, &factor);
        } else if (summary_of_word(word)) {
            found = found ? SUMMARY_OTHER : summary_of_word(word);
        } else if (!sign_length(word) && !cell_direction(word) &&
                   name_choice(word, QUALIFIERS) < 0) {
            return SUMMARY_NONE;
        }
    }
    if (times) {
        *times = factor;
    }
    return found;
}

bool label_mentions_summary(const char *label)
{
    Words words;
    if (cell_is_value(label) || !words_of_label(label, &words)) {
        return false;
    }
    for (size_t i = 0; i < words.count; i++) {
        if (summary_of_word(words.items[i])) {
            return true;
        }
    }
    return false;
}
