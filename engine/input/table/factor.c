#include "engine/input/table/factor.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/base/units.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* "(10 nm)" is a counter's step, but "(100 mm)" is a gauge's range or place. */
#define LARGEST_STEP 0.1

typedef enum { LEAD_NONE, LEAD_TIMES, LEAD_OVER, LEAD_OPENING, LEAD_DENIAL } Lead;

bool is_power_of_ten(double value)
{
    return value > 0 && fabs(log10(value) - round(log10(value))) < 1e-9;
}

static const char *in_plain_characters(Arena *arena, const char *text)
{
    static const char *const forms[][2] = {
        {"⁻", "^-"}, {"¹", "1"}, {"²", "2"},  {"³", "3"}, {"⁴", "4"}, {"⁵", "5"},  {"⁶", "6"},
        {"⁹", "9"},  {"−", "-"}, {"**", "^"}, {"×", "*"}, {"·", "*"}, {"0,", "0."}};
    text = text_replace(arena, text, "10³", "10^3");
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        text =
            strstr(text, forms[i][0]) ? text_replace(arena, text, forms[i][0], forms[i][1]) : text;
    }
    return text;
}

/* Reads 0.001, 1e-3, 1/1000 or 10^-3. */
static const char *scan_factor(const char *text, double *value)
{
    double other;
    const char *end = number_scan(text, value);
    const char *further = end && *end ? number_scan(end + (*end != '-'), &other) : NULL;
    if (further && *end == '/' && *value == 1 && other > 1 && is_power_of_ten(other)) {
        *value = 1 / other;
        return further;
    }
    if (further && strchr("^-", *end) && *value == 10 && fabs(other) < 10) {
        *value = pow(10, other);
        return further;
    }
    *value = name_after(text, "10e") ? NAN : *value; /* often meant as 1e */
    return end;
}

static bool ends_with_word(const char *text, size_t length, const char *word)
{
    size_t size = strlen(word);
    return length > size && strncasecmp(text + length - size, word, size) == 0 &&
           strchr(" _([)]", text[length - size - 1]);
}

/* What stands before the number at `*length`, which is shortened by any sign of multiplication. */
static Lead lead_of(const char *text, size_t *length)
{
    size_t end = *length;
    while (end && strchr(" _", text[end - 1])) {
        end--;
    }
    char last = (char)(end ? text[end - 1] : ' ');
    if (last == '*' || last == '/' || ends_with_word(text, end, "x")) {
        *length = end - 1;
        return last == '/' ? LEAD_OVER : LEAD_TIMES;
    }
    if (strchr("([", last) || ends_with_word(text, end, "in")) {
        return LEAD_OPENING;
    }
    bool is_quantity = strchr("@=<>+-:\xB1", last) || ends_with_word(text, end, "at");
    return is_quantity || end == *length ? LEAD_DENIAL : LEAD_NONE;
}

static const Unit *unit_at(Arena *arena, const char *text)
{
    text += strspn(text, " _([");
    return *text ? unit_read(arena, text_trim(arena_copy(arena, text, strcspn(text, ")]")))) : NULL;
}

static double factor_meant(Lead lead, double value, const Unit *unit, bool is_last)
{
    bool has_unit = unit && unit->dimension != DIMENSION_NONE;
    bool is_decimal = is_power_of_ten(value);
    if (lead == LEAD_DENIAL || value <= 0 || !(has_unit || is_last || lead == LEAD_TIMES)) {
        return 1;
    }
    if (lead == LEAD_OVER) {
        return is_decimal && value > 1 && is_last ? 1 / value : 1;
    }
    if (!(value >= 1)) {
        return is_decimal || lead == LEAD_TIMES || (lead == LEAD_OPENING && has_unit) ? value : 1;
    }
    if (lead == LEAD_TIMES && is_decimal && value > 1) {
        return NAN;
    }
    return lead == LEAD_OPENING && has_unit && unit->dimension == DIMENSION_LENGTH &&
                   value * unit->scale <= LARGEST_STEP
               ? value
               : 1;
}

static const char *joined(Arena *arena, const char *text, size_t length, const char *rest)
{
    char *before = text_trim(arena_copy(arena, text, length));
    rest += strspn(rest, " _");
    length = strlen(before);
    if (length && strchr("([", before[length - 1]) && *rest && strchr(")]", *rest)) {
        before[length - 1] = '\0';
        rest++;
    }
    return text_trim(arena_printf(arena, "%s %s", text_trim(before), rest));
}

const char *factor_take(Arena *arena, const char *heading, double *factor)
{
    *factor = 1;
    const char *text = strpbrk(heading, "0123456789") ? in_plain_characters(arena, heading) : "";
    for (const char *at = text; *at;) {
        double value = 0;
        const char *end = isdigit((unsigned char)at[*at == '.']) ? scan_factor(at, &value) : NULL;
        size_t length = (size_t)(at - text);
        at = end ? end : at + 1;
        if (!end) {
            continue;
        }
        Lead lead = lead_of(text, &length);
        const char *next = end + strspn(end, " ");
        *factor = factor_meant(lead, value, unit_at(arena, end), !*next || strchr(")]", *next));
        if (*factor != 1) {
            /* With no unit after it, the "in" of "in 1/1000" would be taken for inches. */
            bool strands_in = lead == LEAD_OPENING && !*next && length > 3 &&
                              ends_with_word(text, length - 1, "in");
            return joined(arena, text, strands_in ? length - 3 : length, end);
        }
    }
    return heading;
}
