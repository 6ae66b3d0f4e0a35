#include "engine/input/table/header.h"

#include "engine/base/names.h"
#include "engine/base/text.h"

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

const Unit *header_unit_cell(Arena *arena, const char *cell)
{
    char *inside = without_brackets(arena, cell);
    size_t length = strlen(inside);
    if (length && inside[length - 1] == '.') { /* of an abbreviation */
        inside[length - 1] = '\0';
    }
    return *inside ? unit_find(inside) : NULL;
}

const char *header_foreign_unit(Arena *arena, const char *text)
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

/* Splits "time_min", "time (min)", "Time [min]", "time/min", "time, min" or "time in min", and
 * returns the name. The earliest split wins, so that "ea_um/m" is in um/m and not in m. */
static const char *split_heading(Arena *arena, const char *text, Heading *heading)
{
    if (strlen(text) > LONGEST_HEADING) {
        return text;
    }
    text = with_ascii_brackets(arena, text);
    for (const char *at = text + (*text != '\0'); (at = strpbrk(at, "_/ ,([")); at++) {
        bool bracket = *at == '(' || *at == '[';
        const char *after_in = name_after(at, " in ");
        heading->unit = header_unit_cell(arena, bracket ? at : after_in ? after_in : at + 1);
        if (!heading->unit && bracket && strchr(")]", text[strlen(text) - 1]) &&
            !strpbrk(at + 1, "([")) {
            heading->unknown_unit = without_brackets(arena, at);
        }
        if (heading->unit || heading->unknown_unit) {
            return text_trim(arena_copy(arena, text, (size_t)(at - text)));
        }
    }
    return text;
}

const char *header_wanted(const ColumnSpec *specs, const TableOptions *options, size_t column)
{
    const char *mapped = options->columns ? options->columns[column].header : NULL;
    return mapped ? mapped : specs[column].name;
}

/* A whole heading outranks a name that is left when the unit is taken off. */
static void consider(Arena *arena, Heading *best, const Heading *candidate, const char *name,
                     const char *wanted)
{
    bool exact = name_equal(candidate->heading, wanted);
    if (!exact && !name_equal(name, with_ascii_brackets(arena, wanted))) {
        return;
    }
    bool best_is_exact = best->found && name_equal(best->heading, wanted);
    bool names_a_unit = exact ? candidate->unit != NULL : best->unit != NULL;
    if (!best->found || (exact && !best_is_exact && names_a_unit)) {
        *best = *candidate;
    } else if (exact || !best_is_exact || !names_a_unit) {
        best->rival = candidate->cell;
    }
}

void header_match(Arena *arena, const Row *row, const ColumnSpec *specs,
                  const TableOptions *options, Heading *headings)
{
    size_t count = column_count(specs);
    memset(headings, 0, count * sizeof *headings);
    for (size_t cell = 0; cell < row->count; cell++) {
        Heading candidate = {
            .found = true, .cell = cell, .heading = arena_string(arena, row->cells[cell])};
        const char *name = split_heading(arena, candidate.heading, &candidate);
        for (size_t column = 0; column < count; column++) {
            consider(arena, &headings[column], &candidate, name,
                     header_wanted(specs, options, column));
        }
    }
}
