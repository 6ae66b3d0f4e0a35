#include "engine/input/table/heading.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/table/factor.h"

#include <string.h>

enum { LONGEST_HEADING = 200 };

static const char *with_ascii_brackets(Arena *arena, const char *text)
{
    static const char *const wide[][2] = {{"（", "("}, {"）", ")"}, {"［", "["}, {"］", "]"}};
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        text = strstr(text, wide[i][0]) ? text_replace(arena, text, wide[i][0], wide[i][1]) : text;
    }
    return text;
}

static char *without_brackets(Arena *arena, const char *text)
{
    char *inside = text_trim(arena_string(arena, with_ascii_brackets(arena, text)));
    size_t length = strlen(inside);
    if (length >= 2 && strchr("([", inside[0]) && strchr(")]", inside[length - 1])) {
        inside[length - 1] = '\0';
        return text_trim(inside + 1);
    }
    return inside;
}

const Unit *heading_unit_cell(Arena *arena, const char *cell)
{
    char *inside = without_brackets(arena, cell);
    size_t length = strlen(inside);
    if (length && inside[length - 1] == '.') { /* of an abbreviation */
        inside[length - 1] = '\0';
    }
    const char *after_in = name_after(inside, "in ");
    return *inside ? unit_read(arena, after_in ? after_in + strspn(after_in, " ") : inside) : NULL;
}

const char *heading_foreign_unit(Arena *arena, const char *text)
{
    if (strlen(text) > LONGEST_HEADING) {
        return NULL;
    }
    for (const char *at = with_ascii_brackets(arena, text); at && *at;
         at = strpbrk(at + 1, "_/ ,([")) {
        const char *unit = without_brackets(arena, at + strspn(at, "_/ ,"));
        if (unit_is_foreign(unit)) {
            return unit;
        }
    }
    return NULL;
}

/* A heading may be wrapped inside its cell. */
static const char *on_one_line(Arena *arena, const char *text)
{
    char *line = arena_string(arena, text);
    if (!strpbrk(text, "\r\n")) {
        return line;
    }
    char *out = line;
    while (*text) {
        size_t blanks = strspn(text, " \t\r\n");
        *out++ = (char)(blanks ? ' ' : *text);
        text += blanks ? blanks : 1;
    }
    *out = '\0';
    return line;
}

/* The earliest split wins, so that "ea_um/m" is in um/m and not in m. */
static const char *split_off_unit(Arena *arena, const char *text, Heading *heading)
{
    for (const char *at = text + (*text != '\0'); (at = strpbrk(at, "_/ ,([")); at++) {
        bool bracket = *at == '(' || *at == '[';
        heading->unit = heading_unit_cell(arena, bracket ? at : at + 1);
        if (!heading->unit && bracket && strchr(")]", text[strlen(text) - 1]) &&
            !strpbrk(at + 1, "([")) {
            heading->unknown_unit = without_brackets(arena, at);
        }
        if (heading->unit || heading->unknown_unit) {
            while (heading->factor != 1 && at > text + 1 && strchr("_ ", at[-1])) {
                at--;
            }
            return text_trim(arena_copy(arena, text, (size_t)(at - text)));
        }
    }
    return text;
}

Heading heading_parse(Arena *arena, const char *text)
{
    text = on_one_line(arena, text);
    Heading heading = {.whole = text, .name = text, .factor = 1};
    if (strlen(text) <= LONGEST_HEADING) {
        text = factor_take(arena, with_ascii_brackets(arena, text), &heading.factor);
        heading.name = split_off_unit(arena, text, &heading);
    }
    return heading;
}

Heading heading_parse_below(Arena *arena, const char *cell)
{
    Heading heading = heading_parse(arena, arena_printf(arena, "~ %s", cell));
    heading.whole = cell;
    heading.name += 1 + strspn(heading.name + 1, " ");
    return heading;
}

bool heading_is(Arena *arena, const Heading *heading, const char *wanted)
{
    return name_equal(heading->whole, wanted) ||
           name_equal(heading->name, with_ascii_brackets(arena, wanted));
}

static const char *squeezed(Arena *arena, const char *text)
{
    char *start = arena_string(arena, text);
    char *out = start;
    for (; *text; text++) {
        *out = *text;
        out += !strchr(" _.'", *text);
    }
    *out = '\0';
    return start;
}

bool heading_is_among(Arena *arena, const Heading *heading, const char *choices)
{
    return name_choice(squeezed(arena, heading->name), squeezed(arena, choices)) >= 0;
}
