#include "engine/input/table/selection.h"

#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/table/cells.h"

enum { MOST_REMEMBERED = 12 };

static size_t cell_for(Arena *arena, const Heading *headings, size_t count, const ColumnSpec *specs,
                       const Match *matches, const char *wanted)
{
    for (size_t cell = 0; cell < count; cell++) {
        if (heading_is(arena, &headings[cell], wanted)) {
            return cell;
        }
    }
    size_t column = column_named(specs, wanted);
    return specs[column].name && matches[column].found ? matches[column].cell : NO_CELL;
}

bool selection_start(Arena *arena, Selection *selection, const Heading *headings, size_t count,
                     const ColumnSpec *specs, const Match *matches, Filters filters, Place place,
                     Error *error)
{
    *selection = (Selection){.arena = arena,
                             .filters = filters,
                             .cells = NEW_ARRAY(arena, size_t, filters.count),
                             .valid = cell_for(arena, headings, count, specs, matches, "valid"),
                             .others = NEW_ARRAY(arena, NameIndex, filters.count)};
    selection->valid = header_takes(specs, matches, selection->valid) ? NO_CELL : selection->valid;
    Strings known = {0};
    for (size_t cell = 0; filters.count && cell < count; cell++) {
        if (*headings[cell].name) {
            LIST_PUSH(arena, &known, headings[cell].name);
        }
    }
    for (size_t i = 0; i < filters.count; i++) {
        const char *wanted = filters.items[i].heading;
        selection->cells[i] = cell_for(arena, headings, count, specs, matches, wanted);
        if (selection->cells[i] == NO_CELL) {
            return FAIL(error, place, "there is no column '%.80s' to choose rows by; %s", wanted,
                        name_suggestion(arena, wanted, known));
        }
        selection->valid = selection->valid == selection->cells[i] ? NO_CELL : selection->valid;
    }
    return true;
}

bool selection_takes(const Selection *selection, size_t cell)
{
    for (size_t i = 0; i < selection->filters.count; i++) {
        if (selection->cells[i] == cell) {
            return true;
        }
    }
    return cell == selection->valid;
}

static bool passes(Selection *selection, size_t filter, const char *cell)
{
    if (cells_equal(cell, selection->filters.items[filter].text)) {
        return true;
    }
    NameIndex *others = &selection->others[filter];
    if (others->names.count < MOST_REMEMBERED && name_index_find(others, cell) == NAME_ABSENT) {
        name_index_add(selection->arena, others, arena_string(selection->arena, cell));
    }
    selection->refusing = filter > selection->refusing ? filter : selection->refusing;
    selection->filtered++;
    selection->filtered_empty += !*cell;
    return false;
}

static Standing standing_of(Selection *selection, bool is_one, bool is_zero, Place place)
{
    selection->kept++;
    if (!is_one && !is_zero && !selection->odd_line) {
        selection->odd_line = place.line;
    }
    return is_zero ? ROW_INVALID : ROW_COUNTS;
}

Standing selection_of_row(Selection *selection, const Row *row)
{
    for (size_t i = 0; i < selection->filters.count; i++) {
        if (!passes(selection, i, row_cell(row, selection->cells[i]))) {
            return ROW_FILTERED;
        }
    }
    const char *cell = selection->valid == NO_CELL ? "1" : row_cell(row, selection->valid);
    bool is_one = cells_equal(cell, "1") || name_choice(cell, "true|yes|y|ok|wahr|ja") >= 0;
    return standing_of(selection, is_one,
                       !is_one &&
                           (cells_equal(cell, "0") ||
                            name_choice(cell, "false|no|n|nok|ng|bad|invalid|falsch|nein") >= 0),
                       row->place);
}

Standing selection_of_numbers(Selection *selection, const double *cells, Place place)
{
    for (size_t i = 0; i < selection->filters.count; i++) {
        if (!passes(selection, i, number_exact(cells[selection->cells[i]]).text)) {
            return ROW_FILTERED;
        }
    }
    double valid = selection->valid == NO_CELL ? 1 : cells[selection->valid];
    return standing_of(selection, valid == 1, valid == 0, place);
}

static const char *conditions(const Selection *selection)
{
    Text *text = text_create(selection->arena);
    for (size_t i = 0; i < selection->filters.count; i++) {
        text_add(text, "%s%.60s is '%.60s'", i ? " and " : "", selection->filters.items[i].heading,
                 selection->filters.items[i].text);
    }
    return text->data;
}

bool selection_finish(const Selection *selection, Arena *arena, Strings *notes, Place place,
                      Error *error)
{
    if (selection->filtered && !selection->kept) {
        return FAIL(error, place, "there is no row where %s; give `where.%.60s` one of '%.300s'",
                    conditions(selection), selection->filters.items[selection->refusing].heading,
                    text_join(arena, selection->others[selection->refusing].names, "', '"));
    }
    if (selection->filtered) {
        LIST_PUSH(arena, notes,
                  arena_printf(arena, "only the rows where %s were read, and %zu left out%s.",
                               conditions(selection), selection->filtered,
                               selection->filtered_empty
                                   ? arena_printf(arena, ", %zu of them for an empty cell there",
                                                  selection->filtered_empty)
                                   : ""));
    }
    if (selection->odd_line) {
        LIST_PUSH(arena, notes,
                  arena_printf(arena,
                               "rows whose `valid` is neither 1 nor 0 were kept, from line %zu on.",
                               selection->odd_line));
    }
    return true;
}
