#include "engine/input/table/builder.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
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
                         .headings = NEW_ARRAY(scratch, Heading, count),
                         .unit_column = count,
                         .decimals = {.declared = options->decimal},
                         .times = NEW_ARRAY(scratch, Times, count),
                         .table = {.path = path, .columns = NEW_ARRAY(arena, Column, count)}};
    return builder;
}

Builder *builder_fresh(const Builder *builder)
{
    Builder *fresh = builder_create(builder->scratch, builder->scratch, builder->table.path,
                                    builder->specs, builder->options);
    fresh->nearest = builder->nearest;
    return fresh;
}

size_t builder_width(const Builder *builder)
{
    return builder->width;
}

static void remember_near_miss(Builder *builder, const Row *row, size_t found, size_t lacking)
{
    size_t score = 2 * found + (row->count > 1) + 1;
    if (score <= builder->nearest.score) {
        return;
    }
    builder->nearest.score = score;
    builder->nearest.lacking = lacking;
    builder->nearest.place = row->place;
    builder->nearest.cells = (Strings){0};
    for (size_t i = 0; i < row->count; i++) {
        LIST_PUSH(builder->scratch, &builder->nearest.cells,
                  arena_printf(builder->scratch, "%.40s", row->cells[i]));
    }
}

static bool names_every_column(Builder *builder, const Row *row)
{
    Arena *trial = arena_create();
    Heading *headings = NEW_ARRAY(trial, Heading, builder->count);
    header_match(trial, row, builder->specs, builder->options, headings);
    size_t found = 0;
    size_t lacking = builder->count;
    for (size_t i = builder->count; i-- > 0;) {
        bool mapped = builder->options->columns && builder->options->columns[i].header;
        found += headings[i].found;
        lacking = !headings[i].found && (mapped || !builder->specs[i].optional) ? i : lacking;
    }
    arena_destroy(trial);
    if (lacking < builder->count) {
        remember_near_miss(builder, row, found, lacking);
    }
    return lacking == builder->count;
}

bool builder_try_header(Builder *builder, const Row *row)
{
    if (!names_every_column(builder, row)) {
        return false;
    }
    header_match(builder->scratch, row, builder->specs, builder->options, builder->headings);
    builder->header = row->place;
    builder->header_cells = (Strings){0};
    for (size_t i = 0; i < row->count; i++) {
        LIST_PUSH(builder->scratch, &builder->header_cells,
                  arena_string(builder->scratch, row->cells[i]));
    }
    builder->width = row->count;
    while (builder->width && !*row->cells[builder->width - 1]) {
        builder->width--;
    }
    return true;
}

bool builder_name_columns(Builder *builder, const char *headings, Place place, Error *error)
{
    Strings cells = text_split(builder->scratch, headings, ',');
    builder->options = NEW(builder->scratch, TableOptions);
    builder->decimals = (Decimals){0};
    return builder_try_header(builder, &(Row){(char **)cells.items, cells.count, place}) ||
           FAIL(error, place,
                "this kind of file holds %s, and the test needs a column '%s'; name another file",
                text_replace(builder->scratch, headings, ",", ", "),
                builder->specs[builder->nearest.lacking].name);
}

void builder_note(Builder *builder, const char *note)
{
    LIST_PUSH(builder->arena, &builder->table.notes, arena_string(builder->arena, note));
}

bool builder_no_header(const Builder *builder, Error *error)
{
    if (!builder->nearest.score) {
        return FAIL(error, (Place){builder->table.path, 0},
                    "the file holds no table; give it a header and a row per reading");
    }
    size_t column = builder->nearest.lacking;
    return FAIL(error, builder->nearest.place,
                "there is no column '%.80s' among '%.400s'; name a column so, or add `column.%s = "
                "its heading` to the test",
                header_wanted(builder->specs, builder->options, column),
                text_join(builder->scratch, builder->nearest.cells, "', '"),
                builder->specs[column].name);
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

const ColumnSpec *builder_first_column(const Builder *builder)
{
    for (size_t i = 0; i < builder->count; i++) {
        if (builder->headings[i].found && builder->headings[i].cell == 0) {
            return &builder->specs[i];
        }
    }
    return NULL;
}

void builder_expect_cut_numbers(Builder *builder)
{
    size_t after = 0;
    for (size_t i = 0; i < builder->count; i++) {
        const Heading *heading = &builder->headings[i];
        if (heading->found && is_numeric(&builder->specs[i]) && heading->cell >= after) {
            after = heading->cell + 1;
        }
    }
    if (after < builder->width && builder->decimals.declared != DECIMAL_POINT) {
        builder->spill = spill_watch(after, builder->header_cells.items[after]);
    }
}

bool builder_skip_comment(Builder *builder, const Row *row)
{
    Decimals trial = {0};
    bool any = false;
    for (size_t i = 0; i < builder->count; i++) {
        const ColumnSpec *spec = &builder->specs[i];
        const char *cell = cell_of(builder, row, i);
        if (!is_numeric(spec) || (!*cell && (spec->sparse || spec->optional))) {
            continue;
        }
        if (!decimals_read(&trial, cell, i, row->place.line, &(double){0}) &&
            !(spec->kind == COLUMN_TIME && moment_parse(cell, &(Moment){0}))) {
            return false;
        }
        any = true;
    }
    if (any && !builder->commented_rows++) {
        builder->first_commented_line = row->place.line;
    }
    return any;
}

static bool voice_doubts(Builder *builder, Error *error)
{
    const Sighting *point = &builder->decimals.point;
    const char *note = NULL;
    if (!spill_check(builder->scratch, &builder->spill, point->line != 0, builder->table.path,
                     &note, error)) {
        return false;
    }
    if (note) {
        builder_note(builder, note);
    }
    if (builder->commented_rows) {
        builder_note(builder,
                     arena_printf(builder->scratch,
                                  "# made a comment of %zu row%s of readings, from line %zu on.",
                                  builder->commented_rows, text_plural(builder->commented_rows),
                                  builder->first_commented_line));
    }
    if (decimals_points_may_group(&builder->decimals)) {
        builder_note(builder,
                     arena_printf(builder->scratch,
                                  "the point in '%s' was read as a decimal point; if it separates "
                                  "thousands, add `decimal = comma` to the test.",
                                  point->text));
    }
    return true;
}

bool builder_finish(Builder *builder, Table *table, Error *error)
{
    if (!voice_doubts(builder, error)) {
        return false;
    }
    *table = builder->table;
    if (!table->rows) {
        return FAIL(error, builder->header,
                    "there is no complete row of readings below this header; check that the whole "
                    "file was saved");
    }
    for (size_t i = 0; i < builder->count; i++) {
        if (table->columns[i].form != MOMENT_ELAPSED &&
            !times_finish(&builder->times[i], builder->options->date_order, table->path,
                          &table->columns[i], error)) {
            return false;
        }
    }
    return decimals_check(&builder->decimals, table->path, error);
}
