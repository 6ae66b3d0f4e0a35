#include "engine/input/table/unknown_units.h"

#include "engine/base/names.h"

#include <string.h>

static const char *known_units(const ColumnSpec *spec)
{
    return dimension_units(unit_named(spec->unit)->dimension);
}

bool unknown_units_check_present(Arena *arena, const ColumnSpec *spec, const Heading *heading,
                                 const char *unit_cell, const Unit *claimed, Place place,
                                 Error *error)
{
    const char *foreign = heading->unit ? NULL : heading_foreign_unit(arena, heading->whole);
    foreign = foreign ? foreign : heading_foreign_unit(arena, unit_cell);
    if (!foreign || (!claimed && spec->kind == COLUMN_TIME)) {
        return true;
    }
    return FAIL(error, place,
                "column '%s' has the unknown unit '%s'%s%s; give the readings in %s, and name that "
                "unit only",
                spec->name, foreign, claimed ? " and is also said to be in " : "",
                claimed ? claimed->name : "", known_units(spec));
}

static const char *suffix_of(const char *heading, const char *wanted)
{
    const char *rest = name_after(heading, wanted);
    size_t gap = rest ? strspn(rest, "_/ ,-") : 0;
    return gap && rest[gap] ? rest + gap : NULL;
}

/* More likely an unknown unit than a word such as "date". */
static bool resembles_unit(const char *suffix)
{
    return unit_is_foreign(suffix) || strchr(suffix, '/') || name_matches("*rad", suffix) ||
           name_matches("*deg", suffix) || name_matches("*sec", suffix) ||
           name_after(suffix, "arc") || name_after(suffix, "micro") ||
           name_after(suffix, "milli") || name_after(suffix, "µ");
}

bool unknown_units_check_absent(Arena *arena, const ColumnSpec *specs, const Match *matches,
                                const Heading *headings, size_t count, Strings *notes, Place place,
                                Error *error)
{
    for (size_t i = 0; specs[i].name; i++) {
        const ColumnSpec *spec = &specs[i];
        bool is_missed = spec->unit && spec->optional && !spec->stands_for && !spec->lenient &&
                         !matches[i].found;
        for (size_t cell = 0; is_missed && cell < count; cell++) {
            const char *suffix = suffix_of(headings[cell].whole, spec->name);
            if (!suffix || header_takes(specs, matches, cell)) {
                continue;
            }
            if (resembles_unit(suffix)) {
                return FAIL(error, place,
                            "the heading '%.80s' has the unknown unit '%.40s'; give the readings "
                            "in %s, or rename the column if it is not '%s'",
                            headings[cell].whole, suffix, known_units(spec), spec->name);
            }
            LIST_PUSH(
                arena, notes,
                arena_printf(
                    arena,
                    "the column '%.80s' was not read as '%s', since '%.40s' is not a known unit.",
                    headings[cell].whole, spec->name, suffix));
        }
    }
    return true;
}
