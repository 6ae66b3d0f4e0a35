#include "suites/checklist/cells.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/table/cells.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define LARGEST_VALUE 1e15

/* Of the digits, and the marks among them, that `text` starts with. */
static size_t number_length(const char *text)
{
    size_t length = 0;
    while (isdigit((unsigned char)text[length]) || (text[length] && strchr(".,", text[length]) &&
                                                    isdigit((unsigned char)text[length + 1]))) {
        length++;
    }
    return length;
}

/* A word starts with a letter or a sign such as %, so "3 4" and "2..5" hold no unit. */
static bool could_be_unit(const char *text)
{
    return isalpha((unsigned char)*text) || *text == '%' || name_after(text, "µ") ||
           name_after(text, "°") || name_after(text, "1/") || unit_find(text);
}

bool cells_read_value(Cells *cells, const char *text, Place place, Quantity *value, Error *error)
{
    *value = (Quantity){answer_parse(text), NULL};
    if (!isnan(value->number) || cell_is_missing(text)) {
        value->unit = isnan(value->number) ? NULL : unit_named(YES_OR_NO);
        return true;
    }
    bool is_read = decimals_read(&cells->decimals, text, 0, place.line, &value->number);
    if (!is_read && strpbrk(text, "'\"\xE2") && degrees_parse(text, &value->number)) {
        *value = (Quantity){value->number / DEG, unit_named("deg")};
        return true;
    }
    if (!is_read) {
        size_t length = strcspn(text, "0123456789");
        length += number_length(text + length);
        const char *unit = text_trim(arena_string(cells->arena, text + length));
        value->unit = unit_kept(cells->arena, unit);
        is_read = could_be_unit(unit) &&
                  decimals_read(&cells->decimals, arena_copy(cells->arena, text, length), 0,
                                place.line, &value->number);
    }
    return (is_read && fabs(value->number) < LARGEST_VALUE) ||
           FAIL(error, place,
                "'%.60s' is not a value; write one number, or yes or no, and put any other text in "
                "`remark`",
                text);
}

/* A limit is typed as text even in a workbook, so its mark may differ from that of the values. They
 * decide only a number like 6,000, which cannot speak for itself. */
static bool read_number(const Cells *cells, const char *digits, Place place, double *number,
                        Error *error)
{
    Decimals alone = {.comma_is_usual = true};
    if (decimals_read(&alone, digits, 0, place.line, number) &&
        (alone.comma_is_certain || alone.point_is_certain)) {
        return true;
    }
    Decimals with_values = cells->decimals;
    return (decimals_read(&with_values, digits, 0, place.line, number) ||
            FAIL(error, place, "'%.60s' in the limit is not a number; correct it", digits)) &&
           (decimals_check_strictly(&with_values, place.file, error) || error_locate(error, place));
}

/* With decimal points, and the words of a campaign for the signs of at most and at least. */
static const char *as_in_a_campaign(const Cells *cells, const char *text, Place place, Error *error)
{
    static const char *const words[][2] = {{"≤", "max "},  {"<=", "max "},    {"≥", "min "},
                                           {">=", "min "}, {"max. ", "max "}, {"min. ", "min "}};
    Text *plain = text_create(cells->arena);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (name_after(text, words[i][0])) {
            text_add(plain, "%s", words[i][1]);
            text += strlen(words[i][0]);
            break;
        }
    }
    while (*text) {
        size_t length = isdigit((unsigned char)*text) ? number_length(text) : 0;
        const char *digits = arena_copy(cells->arena, text, length ? length : 1);
        double number = 0;
        bool has_mark = length && strpbrk(digits, ".,");
        if (has_mark && !read_number(cells, digits, place, &number, error)) {
            return NULL;
        }
        text_add(plain, "%s", has_mark ? number_exact(number).text : digits);
        text += strlen(digits);
    }
    return text_replace(cells->arena, plain->data, " to ", " .. ");
}

bool cells_read_limit(const Cells *cells, const char *text, Place place, Rule *limit, Error *error)
{
    const char *plain = as_in_a_campaign(cells, text, place, error);
    if (!plain) {
        return false;
    }
    const char *rest = number_scan(plain, &(double){0});
    bool is_bare = rest && !strstr(plain, "..") && could_be_unit(rest + strspn(rest, " ")) &&
                   !strchr(rest, '+') && !strstr(rest, "±") && !strstr(rest, "…");
    *limit = (Rule){.entry.key = "the limit", .any_unit = true};
    return rule_parse_limit(cells->arena, limit,
                            is_bare ? arena_printf(cells->arena, "±%s", plain) : plain, error) ||
           error_locate(error, place);
}
