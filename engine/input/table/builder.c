#include "engine/input/table/builder.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/base/utf8.h"
#include "engine/input/table/builder_state.h"

#include <string.h>

Builder *builder_create(Arena *arena, Arena *scratch, const char *path, const ColumnSpec *specs,
                        const TableOptions *options)
{
    Builder *builder = NEW(scratch, Builder);
    size_t count = column_count(specs);
    *builder = (Builder){.arena = arena,
                         .scratch = scratch,
                         .specs = specs,
                         .options = options,
                         .count = count,
                         .matches = NEW_ARRAY(scratch, Match, count),
                         .header = {path, 0},
                         .unit_column = count,
                         .date_cell = NO_CELL,
                         .selection = {.valid = NO_CELL},
                         .decimals = {.declared = options->decimal},
                         .times = NEW_ARRAY(scratch, Times, count),
                         .above = NEW_ARRAY(scratch, const char *, count),
                         .table = {.path = path, .columns = NEW_ARRAY(arena, Column, count)}};
    return builder;
}

size_t builder_width(const Builder *builder)
{
    return builder->width;
}

const Match *builder_matches(const Builder *builder)
{
    return builder->matches;
}

Row builder_headings(const Builder *builder)
{
    Row row = {NEW_ARRAY(builder->arena, char *, builder->width), builder->width, builder->header};
    for (size_t cell = 0; cell < row.count; cell++) {
        row.cells[cell] = arena_string(builder->arena, builder->headings[cell].whole);
    }
    return row;
}

bool builder_has_dates(const Builder *builder)
{
    return builder->date_cell != NO_CELL;
}

static bool reads_kind(const Builder *builder, ColumnKind kind)
{
    for (size_t i = 0; i < builder->count; i++) {
        if (builder->matches[i].found && builder->specs[i].kind == kind) {
            return true;
        }
    }
    return false;
}

void builder_take_header(Builder *builder, const Row *row)
{
    Arena *scratch = builder->scratch;
    builder->header = row->place;
    builder->headings = header_parse(scratch, row);
    builder->matches =
        header_match(scratch, builder->headings, row->count, builder->specs, builder->options);
    builder->width = builder->options->header ? row->count : row_filled(row);
    builder->spill = (Spill){0};
    builder->date_cell = NO_CELL;
    bool reads_times = reads_kind(builder, COLUMN_TIME);
    for (size_t cell = builder->width; reads_times && cell-- > 0;) {
        if (heading_is_among(scratch, &builder->headings[cell], "date|datum|day") &&
            !header_takes(builder->specs, builder->matches, cell)) {
            builder->date_cell = cell;
        }
    }
}

/* Of the campaign's keys, only the filters remain, and the units that the format leaves open. */
static const TableOptions *options_for_format(Builder *builder, const Row *header)
{
    const TableOptions *given = builder->options;
    TableOptions *options = NEW(builder->scratch, TableOptions);
    ColumnOptions *columns = NEW_ARRAY(builder->scratch, ColumnOptions, builder->count);
    *options =
        (TableOptions){columns, .filters = given->filters, .assume_units = given->assume_units};
    if (given->header) {
        builder_note(builder,
                     "it names its own columns, so the key `header` does not apply to it.");
    }
    builder->options = options;
    builder_take_header(builder, header);
    for (size_t i = 0; given->columns && i < builder->count; i++) {
        bool is_open = !builder->matches[i].heading.unit && !reads_kind(builder, COLUMN_UNIT);
        columns[i].unit = is_open ? given->columns[i].unit : NULL;
    }
    return options;
}

bool builder_name_columns(Builder *builder, const char *headings, Place place, Error *error)
{
    Strings cells = text_split(builder->scratch, headings, ',');
    const TableOptions *options =
        options_for_format(builder, &(Row){(char **)cells.items, cells.count, place});
    builder->decimals = (Decimals){0};
    for (size_t i = 0; i < builder->count; i++) {
        if (header_lacks(builder->specs, options, builder->matches, i)) {
            const char *name = builder->specs[i].name;
            return FAIL(error, place,
                        "this kind of file holds %s, and the test needs a column '%s'; %s",
                        text_join(builder->scratch, cells, ", "), name,
                        builder->specs[i].per_file
                            ? arena_printf(builder->scratch,
                                           "put its value in each file's name, and {%s} for it in "
                                           "the test's key",
                                           name)
                            : "name another file");
        }
    }
    builder->table.by_format = true;
    return true;
}

bool builder_is_by_format(const Builder *builder)
{
    return builder->table.by_format;
}

const Unit *builder_stated_unit(Builder *builder, const char *name)
{
    size_t i = column_named(builder->specs, name);
    const TableOptions *options = builder->options;
    return i < builder->count && options->columns ? options->columns[i].unit : NULL;
}

void builder_assume_unit(Builder *builder, const char *name)
{
    size_t i = column_named(builder->specs, name);
    if (i < builder->count) {
        builder->table.columns[i].unit_is_assumed = true;
    }
}

void builder_note(Builder *builder, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *sentence = arena_vprintf(builder->arena, format, args);
    va_end(args);
    LIST_PUSH(builder->arena, &builder->table.notes, sentence);
}

void builder_caution(Builder *builder, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *sentence = arena_vprintf(builder->arena, format, args);
    va_end(args);
    LIST_PUSH(builder->arena, &builder->table.cautions, sentence);
}

void builder_comment(Builder *builder, const char *comment)
{
    const char *rest = name_after(comment + strspn(comment, " \t"), "origin");
    rest = rest ? rest + strspn(rest, " \t:=,;") : "";
    if (name_after(rest, "simulated")) {
        builder->table.origin = ORIGIN_SIMULATED;
    } else if (name_after(rest, "published") && builder->table.origin == ORIGIN_MEASURED) {
        builder->table.origin = ORIGIN_PUBLISHED;
    }
}

void builder_expect_decimal_comma(Builder *builder)
{
    builder->decimals.comma_is_usual = true;
}

void builder_expect_cut_numbers(Builder *builder)
{
    size_t after = 0;
    for (size_t i = 0; i < builder->count; i++) {
        const Match *match = &builder->matches[i];
        if (match->found && column_is_numeric(&builder->specs[i]) && match->cell >= after) {
            after = match->cell + 1;
        }
    }
    if (after < builder->width && builder->decimals.declared != DECIMAL_POINT) {
        builder->spill = spill_watch(after, builder->headings[after].whole);
    }
}

void builder_expect_remarks(Builder *builder)
{
    builder->has_remarks = true;
}

void builder_expect_lines(Builder *builder, const LineReader *lines)
{
    builder->lines = lines;
}

const char *builder_encoding(const Builder *builder)
{
    return builder->lines ? lines_encoding(builder->lines) : NULL;
}

bool builder_assumes_encoding(const Builder *builder)
{
    return builder->lines && lines_assumed_encoding(builder->lines);
}

void builder_distrust_cells(Builder *builder)
{
    builder->distrusts_cells = true;
}

void builder_expect_reshaped(Builder *builder, const size_t *cells)
{
    builder->origins = cells;
    builder->table.reshaped = true;
}

void builder_see_name(Builder *builder, const char *name)
{
    if (builder_assumes_encoding(builder) && !builder->assumed_name &&
        utf8_length(name) < strlen(name)) {
        builder->assumed_name = arena_string(builder->scratch, name);
    }
}

bool builder_forgive(Builder *builder, size_t i, const Error *error)
{
    Column *column = &builder->table.columns[i];
    if (builder->specs[i].lenient && !column->fault) {
        column->fault = (const Error *)memcpy(NEW(builder->arena, Error), error, sizeof *error);
    }
    return builder->specs[i].lenient;
}

bool builder_skip_comment(Builder *builder, const Row *row)
{
    Decimals trial = {0};
    bool any = false;
    for (size_t i = 0; i < builder->count; i++) {
        const ColumnSpec *spec = &builder->specs[i];
        const char *cell = cell_of(builder, row, i);
        if (!column_is_numeric(spec) || (!*cell && (spec->sparse || spec->optional))) {
            continue;
        }
        if (!decimals_read(&trial, cell, i, row->place.line, &(double){0}) &&
            !(spec->kind == COLUMN_TIME && moment_parse(cell, &(Moment){0}))) {
            return false;
        }
        any = true;
    }
    if (any) {
        sightings_add(&builder->commented, row->place);
    }
    return any;
}
