#include "engine/input/layouts/sheet.h"

#include "engine/base/text.h"
#include "engine/input/layouts/given_header.h"
#include "engine/input/layouts/transposed.h"
#include "engine/input/layouts/wide.h"

/* With neither of the two layouts, the table has a row for each reading. */
typedef struct {
    Fit fit;
    Row header;
    bool uses_row_above;
    Wide *wide;
    Transposed *transposed;
} Shape;

struct Sheet {
    const Intake *intake;
    Shape shape;
    bool has_rows;
    SummaryRows rows;
    size_t passed_over;
    const char *first_passed;
    LeftOut commented;
};

Sheet *sheet_create(const Intake *intake)
{
    Sheet *sheet = NEW(intake->scratch, Sheet);
    sheet->intake = intake;
    return sheet;
}

typedef struct {
    Fit fit;
    size_t found;
    const Match *matches;
} Naming;

static Naming naming_of(Arena *arena, const Intake *intake, const Row *row)
{
    const ColumnSpec *specs = intake->specs;
    Naming naming = {FIT_EXACT, 0, intake_match(arena, intake, row)};
    bool has_runs = specs[column_with_role(specs, ROLE_RUN)].name != NULL;
    for (size_t i = 0; specs[i].name; i++) {
        const Match *match = &naming.matches[i];
        bool is_usual = !specs[i].optional || specs[i].role == ROLE_RUN ||
                        (has_runs && specs[i].kind == COLUMN_DIRECTION);
        Fit fit = header_lacks(specs, intake->options, naming.matches, i) ? FIT_NONE
                  : is_usual && (!match->found || match->by_alias)        ? FIT_LOOSE
                                                                          : FIT_EXACT;
        naming.fit = fit < naming.fit ? fit : naming.fit;
        naming.found += match->found;
    }
    return naming;
}

/* Headings that are wrapped over two rows count if they name more columns than the lower row. */
static Shape long_shape(Arena *arena, const Intake *intake, const Row *above, const Row *row)
{
    Naming alone = naming_of(arena, intake, row);
    Shape shape = {alone.fit, row_copy(arena, row), .uses_row_above = false};
    if (!above || row_values(row) || row_values(above)) {
        return shape;
    }
    size_t count = above->count > row->count ? above->count : row->count;
    Row both = {NEW_ARRAY(arena, char *, count), count, row->place};
    for (size_t cell = 0; cell < count; cell++) {
        bool is_whole = header_takes(intake->specs, alone.matches, cell);
        both.cells[cell] = text_trim(arena_printf(
            arena, "%s %s", is_whole ? "" : row_cell(above, cell), row_cell(row, cell)));
    }
    Naming joined = naming_of(arena, intake, &both);
    return joined.fit && joined.found > alone.found
               ? (Shape){joined.fit, both, .uses_row_above = true}
               : shape;
}

static Shape shape_of(Arena *arena, const Intake *intake, const Row *above, const Row *row)
{
    Shape shape = long_shape(arena, intake, above, row);
    if (shape.fit == FIT_EXACT) {
        return shape;
    }
    Transposed *transposed =
        intake->options->header ? NULL : transposed_recognise(arena, intake, above, row);
    if (transposed) {
        return (Shape){FIT_LOOSE, row_copy(arena, row), transposed_uses_row_above(transposed),
                       .transposed = transposed};
    }
    Wide *wide = wide_recognise(arena, intake, above, row);
    return wide ? (Shape){FIT_LOOSE, *wide_header(wide), wide_uses_row_above(wide), .wide = wide}
                : shape;
}

static Shape given_shape(Arena *arena, const Intake *intake, const Row *row)
{
    Row header = given_header(arena, intake->options, row_filled(row), row->place);
    return shape_of(arena, intake, NULL, &header);
}

Fit sheet_fit(const Intake *intake, const Row *above, const Row *row)
{
    if (!intake->options->header && !header_is_possible(row, intake->specs, intake->options)) {
        return FIT_NONE;
    }
    Arena *trial = arena_create();
    Fit fit = !intake->options->header ? shape_of(trial, intake, above, row).fit
              : given_header_fits(trial, intake, row) && given_shape(trial, intake, row).fit
                  ? FIT_EXACT
                  : FIT_NONE;
    arena_destroy(trial);
    return fit;
}

void sheet_pass_over(Sheet *sheet, const char *text, Place place)
{
    if (!sheet->passed_over++) {
        sheet->first_passed =
            arena_printf(sheet->intake->scratch, "line %zu, '%.60s'", place.line, text);
    }
}

/* Headings that the key `header` replaces may still give units, and must then agree with it. */
static bool start_given(Sheet *sheet, const Row *above, const Row *row, Error *error)
{
    Builder *builder = sheet->intake->builder;
    builder_expect_remarks(builder);
    return (!above || sheet->shape.wide || builder_check_units(builder, above, error)) &&
           sheet_add_row(sheet, row, error);
}

bool sheet_start(Sheet *sheet, const Row *above, const Row *row, Error *error)
{
    const Intake *intake = sheet->intake;
    Shape *shape = &sheet->shape;
    *shape = intake->options->header ? given_shape(intake->scratch, intake, row)
                                     : shape_of(intake->scratch, intake, above, row);
    intake->glance->has_columns = true;
    sheet->passed_over -= shape->uses_row_above && sheet->passed_over;
    if (!shape->wide && !shape->transposed) {
        summary_rows_start(&sheet->rows, intake, &shape->header);
    }
    return !intake->options->header || start_given(sheet, above, row, error);
}

const char *sheet_explain(Search *search, Error *error)
{
    const Intake *intake = search->intake;
    const char *variant = search_explain(search, error);
    if (!intake->options->header || !search->nearest_score) {
        return variant;
    }
    Arena *scratch = intake->scratch;
    Place place = {intake->source->path, 0};
    Row header = given_header(scratch, intake->options, 0, place);
    const Match *matches = intake_match(scratch, intake, &header);
    Fit fit = shape_of(scratch, intake, NULL, &header).fit;
    for (size_t i = 0; !fit && intake->specs[i].name; i++) {
        if (header_lacks(intake->specs, intake->options, matches, i)) {
            error_set(error, place, "`header = %.200s` names no column '%s'; add it in its place",
                      intake->options->header, intake->specs[i].name);
            return variant;
        }
    }
    error_set(
        error, search->best.count ? search->best.rows[0].place : place,
        "no row has numbers where `header = %.200s` puts them; name the columns in the file's "
        "order, with - for one to skip",
        intake->options->header);
    return variant;
}

size_t sheet_width(const Sheet *sheet)
{
    const Row *header = &sheet->shape.header;
    return sheet->intake->options->header ? row_filled(header) : header->count;
}

size_t sheet_readings_per_row(const Sheet *sheet)
{
    const Shape *shape = &sheet->shape;
    return shape->wide         ? wide_readings_per_row(shape->wide)
           : shape->transposed ? transposed_readings_per_row(shape->transposed)
                               : 1;
}

/* "Upper" and "Lower" below a merged "Tolerance" name further columns. */
static bool continues_long_header(Sheet *sheet, const Row *row)
{
    const Intake *intake = sheet->intake;
    Arena *arena = intake->scratch;
    const Row *header = &sheet->shape.header;
    Naming before = naming_of(arena, intake, header);
    size_t count = header->count > row->count ? header->count : row->count;
    Row both = {NEW_ARRAY(arena, char *, count), count, header->place};
    const char *held = "";
    for (size_t cell = 0; cell < count; cell++) {
        const char *above = row_cell(header, cell);
        const char *below = row_cell(row, cell);
        bool is_taken = header_takes(intake->specs, before.matches, cell);
        held = is_taken ? "" : *above ? above : held;
        both.cells[cell] =
            text_trim(is_taken || !*below ? arena_printf(arena, "%s %s", above, below)
                                          : arena_printf(arena, "%s %s", below, held));
    }
    Naming after = naming_of(arena, intake, &both);
    if (!after.fit || after.found <= before.found) {
        return false;
    }
    sheet->shape.header = both;
    summary_rows_start(&sheet->rows, intake, &both);
    return true;
}

/* Below "Deviation" or "Run 1", a second row may yet tell the runs apart. */
static bool continues_header(Sheet *sheet, const Row *row)
{
    Shape *shape = &sheet->shape;
    Wide *wide = shape->fit == FIT_LOOSE && !shape->transposed
                     ? wide_continue(sheet->intake->scratch, sheet->intake, &shape->header, row)
                     : NULL;
    if (wide) {
        *shape = (Shape){FIT_LOOSE, *wide_header(wide), .wide = wide};
    }
    return wide || (!shape->wide && !shape->transposed && !sheet->intake->options->header &&
                    !row_values(row) && continues_long_header(sheet, row));
}

bool sheet_add_row(Sheet *sheet, const Row *row, Error *error)
{
    const Shape *shape = &sheet->shape;
    if (!row_filled(row) || (!sheet->has_rows && continues_header(sheet, row))) {
        return true;
    }
    sheet->has_rows = true;
    return shape->wide         ? wide_add_row(shape->wide, &sheet->rows, row, error)
           : shape->transposed ? transposed_add_row(shape->transposed, &sheet->rows, row, error)
                               : summary_rows_add(&sheet->rows, row, error);
}

bool sheet_add_comment(Sheet *sheet, const Row *row)
{
    const Intake *intake = sheet->intake;
    if (sheet->shape.wide || sheet->shape.transposed) {
        if (row_values(row) > 1) {
            left_out_add(intake->scratch, &sheet->commented, "", row->place.line);
        }
        return false;
    }
    bool has_readings = builder_skip_comment(intake->builder, row);
    const Match *matches = builder_matches(intake->builder);
    for (size_t i = 0; intake->specs[i].name; i++) {
        if (matches[i].found && matches[i].cell == 0) {
            return intake->specs[i].kind == COLUMN_TEXT;
        }
    }
    return has_readings;
}

bool sheet_finish(const Sheet *sheet, Error *error)
{
    const Intake *intake = sheet->intake;
    if (sheet->passed_over) {
        builder_note(intake->builder, "%zu line%s above the table %s not read, starting with %s.",
                     sheet->passed_over, text_plural(sheet->passed_over),
                     sheet->passed_over == 1 ? "was" : "were", sheet->first_passed);
    }
    if (sheet->commented.count) {
        builder_note(
            intake->builder, "%s",
            left_out_sentence(intake->scratch, &sheet->commented, "that # made a comment"));
    }
    summary_rows_finish(&sheet->rows);
    return !sheet->shape.transposed || transposed_finish(sheet->shape.transposed, error);
}
