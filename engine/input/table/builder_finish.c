/* What can be said of a table only once all its rows are in. */
#include "engine/base/text.h"
#include "engine/input/table/builder_state.h"

static bool is_unused(const Builder *builder, size_t cell)
{
    for (size_t i = 0; i < builder->unheaded.count; i++) {
        if (builder->unheaded.items[i] == cell) {
            return false;
        }
    }
    for (size_t i = 0; cell == builder->date_cell && i < builder->count; i++) {
        if (builder->times[i].joined) {
            return false;
        }
    }
    return !header_takes(builder->specs, builder->matches, cell) &&
           !selection_takes(&builder->selection, cell);
}

static void list_unused(Builder *builder)
{
    Arena *arena = builder->arena;
    for (size_t cell = 0; !builder->table.by_format && cell < builder->width; cell++) {
        const char *heading = builder->headings[cell].whole;
        if (is_unused(builder, cell)) {
            builder_see_name(builder, builder->headings[cell].name);
            LIST_PUSH(arena, &builder->table.unused,
                      *heading
                          ? arena_printf(arena, "'%.60s'", heading)
                          : arena_printf(arena, "%zu",
                                         (builder->origins ? builder->origins[cell] : cell) + 1));
        }
    }
}

static void note_what_was_left(Builder *builder)
{
    const Sightings *commented = &builder->commented;
    const Sightings *beside = &builder->beside;
    if (commented->count) {
        builder_note(builder, "# made a comment of %zu row%s of readings, from line %zu on.",
                     commented->count, text_plural(commented->count), commented->first_line);
    }
    if (beside->count) {
        builder_note(builder,
                     "cells beside the table were not read in %zu row%s, from line %zu on.",
                     beside->count, text_plural(beside->count), beside->first_line);
    }
    for (size_t i = 0; i < builder->count; i++) {
        const Times *times = &builder->times[i];
        if (times->are_elapsed || times->has_several_dates) {
            builder_note(
                builder,
                times->are_elapsed
                    ? "the times go on evenly as the date turns, so they were read as elapsed."
                    : "each time was read with the date beside it.");
        }
    }
    list_unused(builder);
    if (builder->assumed_name) {
        builder_note(
            builder,
            "its encoding was assumed to be Windows-1252, which gives the name '%.60s'. If "
            "that looks wrong, add a key such as `encoding = GBK` or `encoding = CP1250`.",
            builder->assumed_name);
    }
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
        builder_note(builder, "%s", note);
    }
    if (decimals_points_may_group(&builder->decimals)) {
        builder_note(
            builder,
            "the point in '%s' was read as a decimal point; if it separates thousands, add "
            "`decimal = comma` to the test.",
            point->text);
    }
    return true;
}

/* Merged cells, saved as text, leave their value in the first row only. */
static bool check_unplaced(const Builder *builder, Error *error)
{
    const Sightings *unplaced = &builder->unplaced;
    return unplaced->count < 2 || 2 * unplaced->count < builder->table.rows ||
           FAIL(
               error, (Place){builder->table.path, unplaced->first_line},
               "%zu readings from here on have no %s, as when merged cells are saved as text; fill "
               "it in for every row, or name the workbook itself",
               unplaced->count, builder->specs[builder->unplaced_column].name);
}

bool builder_finish(Builder *builder, Table *table, Error *error)
{
    if (!voice_doubts(builder, error) ||
        !selection_finish(&builder->selection, builder->arena, &builder->table.notes,
                          builder->header, error) ||
        !check_unplaced(builder, error)) {
        return false;
    }
    note_what_was_left(builder);
    *table = builder->table;
    table->decimal = builder->decimals.declared;
    table->comma_is_usual = builder->decimals.comma_is_usual;
    if (!table->rows && table->missing) {
        return FAIL(error, (Place){table->path, table->first_missing_line},
                    "there is no complete row of readings, as each has an empty cell%s; check that "
                    "the right columns are read",
                    builder->selection.valid != NO_CELL ? " or a `valid` of 0" : "");
    }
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
