#include "engine/input/layouts/search.h"

#include "engine/base/text.h"
#include "engine/base/utf8.h"

#include <string.h>

enum { MOST_LIKELY_COLUMNS = 12 };

/* Cells can be long, and a thousand rows may be seen. */
static Row shortened(Arena *arena, const Row *row)
{
    Row copy = {NEW_ARRAY(arena, char *, row->count), row_filled(row), row->place};
    for (size_t i = 0; i < copy.count; i++) {
        copy.cells[i] = arena_printf(arena, "%.200s", row->cells[i]);
    }
    return copy;
}

static void follow_stretch(Search *search, const Row *row, Stretch *stretch, const char *name)
{
    Arena *scratch = search->intake->scratch;
    size_t values = row_values(row);
    bool goes_on = values && stretch->count && row->count + 1 >= stretch->rows[0].count &&
                   row_filled(row) <= stretch->rows[0].count + 1;
    if (stretch->variant != name || (stretch->count && !goes_on)) {
        *stretch = (Stretch){.variant = name};
    }
    if (!values) {
        stretch->above[1] = stretch->above[0];
        stretch->above[0] = shortened(scratch, row);
        return;
    }
    if (stretch->count < SEARCH_ROWS_KEPT) {
        stretch->rows[stretch->count] = shortened(scratch, row);
    }
    stretch->count++;
    stretch->values += 2 * values + (row->count > 1);
    if (stretch->values > search->best.values) {
        search->best = *stretch;
    }
}

void search_see(Search *search, const Row *row, size_t variant, const char *name)
{
    const Intake *intake = search->intake;
    follow_stretch(search, row, &search->current[variant], name);
    Arena *trial = arena_create();
    const Match *matches = header_is_possible(row, intake->specs, intake->options)
                               ? intake_match(trial, intake, row)
                               : NULL;
    size_t score = (row->count > 1) + 1U;
    for (size_t i = 0; matches && intake->specs[i].name; i++) {
        score += matches[i].found ? 2 : 0;
    }
    arena_destroy(trial);
    if (score > search->nearest_score) {
        search->nearest = shortened(intake->scratch, row);
        search->nearest_score = score;
        search->nearest_variant = name;
    }
}

static bool is_row_of_units(Arena *arena, const Row *row)
{
    size_t units = 0;
    for (size_t i = 0; i < row->count; i++) {
        Heading below = heading_parse_below(arena, row->cells[i]);
        units += below.unit && !*below.name;
    }
    return units && 2 * units >= row->count;
}

/* The words above the numbers, with any row of units joined to them. A title has too few cells. */
static Row headings_of(Arena *arena, const Stretch *stretch)
{
    const Row *units = &stretch->above[0];
    bool has_units = stretch->above[1].count && is_row_of_units(arena, units);
    Row headings = row_copy(arena, &stretch->above[has_units]);
    for (size_t i = 0; has_units && i < headings.count; i++) {
        headings.cells[i] =
            text_trim(arena_printf(arena, "%s %s", headings.cells[i], row_cell(units, i)));
    }
    size_t width = stretch->rows[0].count;
    bool fits = headings.count == width ||
                (headings.count > 1 && headings.count + 1 >= width && headings.count <= 2 * width);
    return fits ? headings : (Row){0};
}

static const char *example_header(Arena *arena, const ColumnSpec *specs)
{
    Strings names = {0};
    for (; specs->name; specs++) {
        if (!specs->optional || specs->role == ROLE_RUN || specs->kind == COLUMN_DIRECTION) {
            LIST_PUSH(arena, &names,
                      specs->unit ? arena_printf(arena, "%s_%s", specs->name, specs->unit)
                                  : specs->name);
        }
    }
    return text_join(arena, names, ", ");
}

static const char *remedy_for(const Search *search, const Row *row, const Match *matches,
                              size_t column)
{
    const Intake *intake = search->intake;
    Arena *arena = intake->scratch;
    const ColumnSpec *spec = &intake->specs[column];
    const char *mapped = header_mapped(intake->options, column);
    if (mapped && builder_assumes_encoding(intake->builder) &&
        utf8_length(mapped) < strlen(mapped)) {
        return "the file is not UTF-8, so add its encoding, as in `encoding = Shift-JIS`";
    }
    if (mapped) {
        return arena_printf(arena, "give `column.%s` one of these", spec->name);
    }
    bool has_spare = false;
    for (size_t cell = 0; cell < row->count; cell++) {
        has_spare |= *row->cells[cell] && !header_takes(intake->specs, matches, cell);
    }
    const char *in_name =
        spec->per_file
            ? arena_printf(arena,
                           ", or put its value in each file's name and {%s} in the test's key",
                           spec->name)
            : "";
    return has_spare
               ? arena_printf(arena,
                              "name a column so, or add `column.%s = its heading` to the test%s",
                              spec->name, in_name)
               : arena_printf(arena, "add such a column to the file%s", in_name);
}

static void explain_lack(const Search *search, const Row *row, Error *error)
{
    const Intake *intake = search->intake;
    Arena *arena = intake->scratch;
    const Match *matches = intake_match(arena, intake, row);
    size_t column = 0;
    while (intake->specs[column + 1].name &&
           !header_lacks(intake->specs, intake->options, matches, column)) {
        column++;
    }
    const char *mapped = header_mapped(intake->options, column);
    Strings cells = {0};
    for (size_t i = 0; i < row->count; i++) {
        LIST_PUSH(arena, &cells, arena_printf(arena, "%.40s", row->cells[i]));
    }
    error_set(error, row->place, "there is no column '%.80s' among '%.400s'; %s",
              mapped ? mapped : intake->specs[column].name, text_join(arena, cells, "', '"),
              remedy_for(search, row, matches, column));
}

const char *search_explain(Search *search, Error *error)
{
    const Intake *intake = search->intake;
    const Stretch *best = &search->best;
    Glance *glance = intake->glance;
    glance->headings = headings_of(intake->arena, best);
    for (size_t i = 0; i < best->count && i < SEARCH_ROWS_KEPT; i++) {
        LIST_PUSH(intake->arena, &glance->rows, row_copy(intake->arena, &best->rows[i]));
    }
    bool names_some = search->nearest_score > 2;
    if (!search->nearest_score) {
        error_set(error, (Place){intake->source->path, 0},
                  "the file holds no table; give it a header and a row per reading");
    } else if (names_some || !best->count) {
        explain_lack(search, &search->nearest, error);
        return search->nearest_variant;
    } else if (glance->headings.count) {
        explain_lack(search, &best->above[glance->headings.place.line != best->above[0].place.line],
                     error);
    } else {
        error_set(error, best->rows[0].place,
                  "the numbers here have no header above them; name their columns in the test, in "
                  "their order and with their true units, as in `header = %s`, with - for one to "
                  "skip%s",
                  example_header(intake->scratch, intake->specs),
                  best->rows[0].count > MOST_LIKELY_COLUMNS
                      ? ". If they are a matrix of heights, export them with their sizes instead"
                      : "");
    }
    return best->variant;
}
