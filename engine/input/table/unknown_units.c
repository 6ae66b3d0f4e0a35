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
    const char *foreign = heading->unit ? NULL : header_foreign_unit(arena, heading->heading);
    foreign = foreign ? foreign : header_foreign_unit(arena, unit_cell);
    if (!foreign || !spec->unit || (!claimed && spec->kind == COLUMN_TIME)) {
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

static bool is_taken(const ColumnSpec *specs, const Heading *headings, size_t cell)
{
    for (size_t i = 0; specs[i].name; i++) {
        if (headings[i].found && headings[i].cell == cell) {
            return true;
        }
    }
    return false;
}

bool unknown_units_check_absent(Arena *arena, const ColumnSpec *specs, const Heading *headings,
                                Strings cells, Strings *notes, Place place, Error *error)
{
    for (size_t i = 0; specs[i].name; i++) {
        const ColumnSpec *spec = &specs[i];
        for (size_t cell = 0; spec->unit && !headings[i].found && cell < cells.count; cell++) {
            const char *suffix = suffix_of(cells.items[cell], spec->name);
            if (!suffix || is_taken(specs, headings, cell)) {
                continue;
            }
            if (resembles_unit(suffix)) {
                return FAIL(error, place,
                            "the heading '%.80s' has the unknown unit '%.40s'; give the readings "
                            "in %s, or rename the column if it is not '%s'",
                            cells.items[cell], suffix, known_units(spec), spec->name);
            }
            LIST_PUSH(
                arena, notes,
                arena_printf(
                    arena,
                    "the column '%.80s' was not read as '%s', since '%.40s' is not a known unit.",
                    cells.items[cell], spec->name, suffix));
        }
    }
    return true;
}
