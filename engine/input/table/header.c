#include "engine/input/table/header.h"

#include "engine/base/names.h"
#include "engine/input/table/cells.h"

Row row_copy(Arena *arena, const Row *row)
{
    Row copy = {NEW_ARRAY(arena, char *, row->count), row->count, row->place};
    for (size_t i = 0; i < row->count; i++) {
        copy.cells[i] = arena_string(arena, row->cells[i]);
    }
    return copy;
}

size_t row_filled(const Row *row)
{
    size_t filled = row->count;
    while (filled && !*row->cells[filled - 1]) {
        filled--;
    }
    return filled;
}

size_t row_first_filled(const Row *row)
{
    size_t cell = 0;
    while (cell < row->count && !*row->cells[cell]) {
        cell++;
    }
    return cell;
}

size_t row_values(const Row *row)
{
    size_t values = 0;
    for (size_t i = 0; i < row->count; i++) {
        values += cell_is_whole_value(row->cells[i]);
    }
    return values;
}

Heading *header_parse(Arena *arena, const Row *row)
{
    Heading *headings = NEW_ARRAY(arena, Heading, row->count);
    for (size_t cell = 0; cell < row->count; cell++) {
        headings[cell] = heading_parse(arena, row->cells[cell]);
    }
    return headings;
}

const char *header_mapped(const TableOptions *options, size_t column)
{
    return options->columns ? options->columns[column].header : NULL;
}

bool header_is_possible(const Row *row, const ColumnSpec *specs, const TableOptions *options)
{
    for (size_t i = 0; specs[i].name; i++) {
        if (header_mapped(options, i) && cell_is_value(header_mapped(options, i))) {
            return true;
        }
    }
    for (size_t cell = 0; cell < row->count; cell++) {
        if (*row->cells[cell] && !cell_is_value(row->cells[cell])) {
            return true;
        }
    }
    return false;
}

bool header_takes(const ColumnSpec *specs, const Match *matches, size_t cell)
{
    for (size_t i = 0; specs[i].name; i++) {
        if (matches[i].found && matches[i].cell == cell) {
            return true;
        }
    }
    return false;
}

/* A whole heading outranks a name that is left when the unit is taken off. */
static Match match_name(Arena *arena, const Heading *headings, size_t count, const char *wanted)
{
    Match best = {0};
    for (size_t cell = 0; cell < count; cell++) {
        const Heading *candidate = &headings[cell];
        if (!heading_is(arena, candidate, wanted)) {
            continue;
        }
        bool exact = name_equal(candidate->whole, wanted);
        bool best_is_exact = best.found && name_equal(best.heading.whole, wanted);
        bool names_a_unit = exact ? candidate->unit != NULL : best.heading.unit != NULL;
        if (!best.found || (exact && !best_is_exact && names_a_unit)) {
            best = (Match){.found = true, .cell = cell, .heading = *candidate};
        } else if (exact || !best_is_exact || !names_a_unit) {
            best.rival = cell;
        }
    }
    return best;
}

static void match_aliases(Arena *arena, const Heading *headings, size_t count,
                          const ColumnSpec *specs, Match *matches, size_t column)
{
    Match *match = &matches[column];
    for (size_t cell = 0; cell < count; cell++) {
        if (header_takes(specs, matches, cell) ||
            !heading_is_among(arena, &headings[cell], specs[column].aliases)) {
            continue;
        }
        if (match->found) {
            match->rival = cell;
        } else {
            *match = (Match){true, true, cell, .heading = headings[cell]};
        }
    }
}

/* As a last resort, a required column takes the cell of an optional one that is its alias. */
static void take_over(Arena *arena, const ColumnSpec *specs, const TableOptions *options,
                      Match *matches, size_t column)
{
    for (size_t i = 0; !specs[column].optional && !matches[column].found && specs[i].name; i++) {
        if (specs[i].optional && matches[i].found && !header_mapped(options, i) &&
            heading_is_among(arena, &matches[i].heading, specs[column].aliases)) {
            matches[column] = matches[i];
            matches[column].by_alias = true;
            matches[i] = (Match){0};
        }
    }
}

/* The column that stands in for this one, or for which this one stands in; else itself. */
static size_t partner_of(const ColumnSpec *specs, size_t column)
{
    for (size_t i = 0; specs[i].name; i++) {
        if ((specs[i].stands_for && name_equal(specs[i].stands_for, specs[column].name)) ||
            (specs[column].stands_for && name_equal(specs[column].stands_for, specs[i].name))) {
            return i;
        }
    }
    return column;
}

/* What the campaign maps outranks what is found by its name. */
static bool is_outranked(const ColumnSpec *specs, const TableOptions *options, const Match *matches,
                         size_t column)
{
    size_t partner = partner_of(specs, column);
    if (header_mapped(options, column)) {
        return specs[column].stands_for && header_mapped(options, partner);
    }
    for (size_t i = 0; specs[column].optional && specs[i].name; i++) {
        if (header_mapped(options, i) && matches[i].found &&
            matches[i].cell == matches[column].cell) {
            return true;
        }
    }
    return header_mapped(options, partner) != NULL;
}

Match *header_match(Arena *arena, const Heading *headings, size_t count, const ColumnSpec *specs,
                    const TableOptions *options)
{
    Match *matches = NEW_ARRAY(arena, Match, column_count(specs));
    for (size_t i = 0; specs[i].name; i++) {
        const char *mapped = header_mapped(options, i);
        matches[i] = match_name(arena, headings, count, mapped ? mapped : specs[i].name);
    }
    for (size_t i = 0; specs[i].name; i++) {
        matches[i] = is_outranked(specs, options, matches, i) ? (Match){0} : matches[i];
    }
    for (size_t i = 0; specs[i].name; i++) {
        size_t partner = partner_of(specs, i);
        if (specs[i].aliases && !matches[i].found && !header_mapped(options, i) &&
            !header_mapped(options, partner)) {
            match_aliases(arena, headings, count, specs, matches, i);
            take_over(arena, specs, options, matches, i);
        }
        if (specs[i].stands_for && matches[partner].found) {
            matches[i] = (Match){0};
        }
    }
    return matches;
}

bool header_lacks(const ColumnSpec *specs, const TableOptions *options, const Match *matches,
                  size_t column)
{
    size_t partner = partner_of(specs, column);
    if (matches[column].found || matches[partner].found) {
        return false;
    }
    return header_mapped(options, column) ||
           (!specs[column].optional && !header_mapped(options, partner));
}
