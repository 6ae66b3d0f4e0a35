/* The rows of readings. */
#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/input/table/builder_state.h"

#include <math.h>
#include <string.h>

/* No reading in mm, rad or s comes near this. Instruments write 9.9E37 for an overflow. */
#define LARGEST_READING 1e15

static const char MISSING[] = "nan|-nan|na|n/a|#n/a|#nv|null|-|--|---|–|—";
static const char FORWARD[] = "+|+1|1|forward|forwards|fwd|up|pos|positive|plus|↑";
static const char REVERSE[] =
    "-|−|–|-1|−1|reverse|backward|backwards|rev|down|neg|negative|minus|↓";

static void make_room(Builder *builder)
{
    Table *table = &builder->table;
    if (table->rows < builder->capacity) {
        return;
    }
    builder->capacity += builder->capacity / 2 + 64;
    table->lines =
        arena_resize(builder->arena, table->lines, builder->capacity, sizeof *table->lines);
    for (size_t i = 0; i < builder->count; i++) {
        Column *column = &table->columns[i];
        ColumnKind kind = builder->specs[i].kind;
        if (column->present && (kind == COLUMN_TEXT || kind == COLUMN_UNIT)) {
            column->texts = arena_resize(builder->arena, column->texts, builder->capacity,
                                         sizeof *column->texts);
        } else if (column->present) {
            column->numbers = arena_resize(builder->arena, column->numbers, builder->capacity,
                                           sizeof *column->numbers);
        }
    }
}

static bool read_number(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error)
{
    const char *cell = cell_of(builder, row, i);
    double *value = &builder->table.columns[i].numbers[builder->table.rows];
    const Unit *unit;
    if (decimals_read(&builder->decimals, cell, i, row->place.line, value)) {
        if (!builder_unit_of_cell(builder, row, i, &unit, error)) {
            return false;
        }
        *value *= unit->scale;
        return fabs(*value) < LARGEST_READING ||
               bad_cell(builder, row, i,
                        "is too large to be a reading; correct it or leave the cell empty", error);
    }
    bool is_time = builder->specs[i].kind == COLUMN_TIME;
    if (is_time && times_read(&builder->times[i], cell, moment, value)) {
        return true;
    }
    *moment = (Moment){0};
    *value = NAN;
    return !*cell || name_choice(cell, MISSING) >= 0 ||
           bad_cell(builder, row, i,
                    is_time
                        ? "is not a number or a time; write it like 12.5, 22:05:00 or 2026-03-14 "
                          "22:05:00, or leave the cell empty if the reading is missing"
                        : "is not a number; correct it, or leave the cell empty if the reading is "
                          "missing",
                    error);
}

static bool read_direction(Builder *builder, const Row *row, size_t i, Error *error)
{
    const char *cell = cell_of(builder, row, i);
    cell += *cell == '\''; /* how a spreadsheet keeps a lone sign as text */
    double *value = &builder->table.columns[i].numbers[builder->table.rows];
    *value = name_choice(cell, FORWARD) >= 0 ? 1 : name_choice(cell, REVERSE) >= 0 ? -1 : NAN;
    return !isnan(*value) || !*cell ||
           bad_cell(builder, row, i, "is not a direction; write + or -", error);
}

static void read_text(Builder *builder, const Row *row, size_t i)
{
    const char *cell = cell_of(builder, row, i);
    const char **texts = builder->table.columns[i].texts;
    size_t at = builder->table.rows;
    texts[at] =
        at && strcmp(texts[at - 1], cell) == 0 ? texts[at - 1] : arena_string(builder->arena, cell);
}

static bool keep_time(Builder *builder, const Row *row, size_t i, const Moment *moment,
                      Error *error)
{
    Column *column = &builder->table.columns[i];
    if (builder->table.rows && column->form != moment->form) {
        return bad_cell(builder, row, i,
                        "is written unlike the times above it; use one form throughout", error);
    }
    const char *doubt =
        moment->form == MOMENT_CLOCK
            ? times_doubt(&builder->times[i], cell_of(builder, row, i), column->unit)
            : NULL;
    if (doubt) {
        return bad_cell(builder, row, i, doubt, error);
    }
    column->form = moment->form;
    if (moment->form != MOMENT_ELAPSED) {
        times_add(builder->scratch, &builder->times[i], moment, cell_of(builder, row, i),
                  row->place.line);
    }
    return true;
}

static bool read_cell(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error)
{
    if (is_numeric(&builder->specs[i])) {
        return read_number(builder, row, i, moment, error);
    }
    if (builder->specs[i].kind == COLUMN_DIRECTION) {
        return read_direction(builder, row, i, error);
    }
    read_text(builder, row, i);
    return true;
}

static bool read_row(Builder *builder, const Row *row, Error *error)
{
    Table *table = &builder->table;
    Moment moment = {0};
    size_t time_column = builder->count;
    bool whole = true;
    for (size_t i = 0; i < builder->count; i++) {
        const Column *column = &table->columns[i];
        Moment unused;
        time_column = column->present && builder->specs[i].kind == COLUMN_TIME ? i : time_column;
        if (column->present &&
            !read_cell(builder, row, i, i == time_column ? &moment : &unused, error)) {
            return false;
        }
        bool empty = column->numbers ? isnan(column->numbers[table->rows])
                                     : column->texts && !*column->texts[table->rows];
        whole &= !empty || builder->specs[i].sparse;
    }
    if (!whole) {
        table->first_missing_line = table->missing++ ? table->first_missing_line : row->place.line;
        return true;
    }
    if (time_column < builder->count && !keep_time(builder, row, time_column, &moment, error)) {
        return false;
    }
    table->lines[table->rows++] = (uint32_t)row->place.line;
    return true;
}

bool builder_add_row(Builder *builder, const Row *row, Error *error)
{
    size_t filled = row->count;
    while (filled && !*row->cells[filled - 1]) {
        filled--;
    }
    if (!filled) {
        return true;
    }
    if (filled > builder->width) {
        return FAIL(error, row->place,
                    "the row has %zu cells and the header %zu; head every column, and quote cells "
                    "that hold the separator, such as decimal commas",
                    filled, builder->width);
    }
    if (!builder->units_settled) {
        bool units = builder_is_unit_row(builder, row);
        bool settled = builder_settle_columns(builder, units ? row : NULL, error);
        if (units || !settled) {
            return settled;
        }
    }
    if (builder->table.rows + builder->table.missing >= MAX_TABLE_ROWS) {
        return builder_too_long(row->place, error);
    }
    if (builder->spill.cell) {
        spill_look(&builder->spill, row);
    }
    make_room(builder);
    return read_row(builder, row, error);
}

bool builder_takes_numbers(const Builder *builder)
{
    const Table *table = &builder->table;
    const Decimals *decimals = &builder->decimals;
    bool plain =
        table->rows && !builder->spill.cell && decimals->point.line && !decimals->comma_is_usual;
    for (size_t i = 0; plain && i < builder->count; i++) {
        plain = !table->columns[i].present ||
                (builder->specs[i].kind == COLUMN_NUMBER && table->columns[i].unit);
    }
    return plain;
}

bool builder_add_numbers(Builder *builder, const double *cells, Place place, Error *error)
{
    Table *table = &builder->table;
    if (!builder->units_settled && !builder_settle_columns(builder, NULL, error)) {
        return false;
    }
    if (table->rows + table->missing >= MAX_TABLE_ROWS) {
        return builder_too_long(place, error);
    }
    make_room(builder);
    bool whole = true;
    for (size_t i = 0; i < builder->count; i++) {
        const Column *column = &table->columns[i];
        double value = column->numbers ? cells[builder->headings[i].cell] * column->unit->scale : 0;
        whole &= fabs(value) <
                 LARGEST_READING; /* instruments mark a missing point with a huge one too */
        if (column->numbers) {
            column->numbers[table->rows] = value;
        }
    }
    table->first_missing_line = whole || table->missing++ ? table->first_missing_line : place.line;
    table->lines[table->rows] = (uint32_t)place.line;
    table->rows += whole;
    return true;
}

bool builder_too_long(Place place, Error *error)
{
    return FAIL(error, place,
                "the table is over the limit of 50 million rows; thin it out or split it");
}

bool builder_too_wide(Place place, Error *error)
{
    return FAIL(
        error, place,
        "the row is over the limit of 1,000 columns; export only the columns that are needed");
}
