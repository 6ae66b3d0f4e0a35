/* The rows of readings. */
#include "engine/base/capacity.h"
#include "engine/input/table/builder_state.h"

#include <math.h>

enum { MOST_GROWTH = 1000 };

/* Moving long columns is slow, so a text file gets room for the rows that its size promises. That
 * is believed only up to a multiple of the rows so far. */
static size_t next_capacity(const Builder *builder)
{
    double rows = (double)builder->table.rows;
    double promised = builder->lines ? 1.1 * rows / lines_share_read(builder->lines) : 0;
    double believed = fmin(promised, fmin(MOST_GROWTH * rows, MAX_TABLE_ROWS));
    return (size_t)fmax(believed, 1.5 * rows + 64);
}

static void make_room(Builder *builder, size_t rows)
{
    Table *table = &builder->table;
    if (table->rows + rows <= builder->capacity) {
        return;
    }
    builder->capacity = next_capacity(builder) + rows;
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

static void count_missing(Table *table, Place place)
{
    table->first_missing_line = table->missing++ ? table->first_missing_line : place.line;
}

static bool is_empty(const Builder *builder, size_t i)
{
    const Column *column = &builder->table.columns[i];
    size_t at = builder->table.rows;
    return column->numbers ? isnan(column->numbers[at]) : column->texts && !*column->texts[at];
}

/* Where the suite wants to know of missing readings, an invalid row stays as one. */
static bool keeps_invalid_rows(const Builder *builder)
{
    return builder->specs[column_with_role(builder->specs, ROLE_READING)].sparse;
}

static void leave_out(Builder *builder, const Row *row, size_t empty_column, bool has_reading)
{
    count_missing(&builder->table, row->place);
    if (has_reading && !*cell_of(builder, row, empty_column)) {
        builder->unplaced_column =
            builder->unplaced.count ? builder->unplaced_column : empty_column;
        sightings_add(&builder->unplaced, row->place);
    }
}

static bool read_row(Builder *builder, const Row *row, bool is_valid, Error *error)
{
    Table *table = &builder->table;
    Moment moment = {0};
    size_t time_column = builder->count;
    size_t empty_column = builder->count;
    bool has_reading = false;
    for (size_t i = 0; i < builder->count; i++) {
        const ColumnSpec *spec = &builder->specs[i];
        Moment unused;
        if (!table->columns[i].present) {
            continue;
        }
        time_column = spec->kind == COLUMN_TIME ? i : time_column;
        if (!is_valid && spec->role == ROLE_READING) {
            table->columns[i].numbers[table->rows] = NAN;
        } else if (!builder_read_cell(builder, row, i, i == time_column ? &moment : &unused,
                                      error)) {
            return false;
        }
        bool empty = is_empty(builder, i);
        empty_column = empty && !spec->sparse && empty_column > i ? i : empty_column;
        has_reading |= !empty && spec->role == ROLE_READING;
    }
    if (empty_column < builder->count) {
        leave_out(builder, row, empty_column, has_reading);
        return true;
    }
    if (time_column < builder->count &&
        !builder_keep_time(builder, row, time_column, &moment, error)) {
        return false;
    }
    table->lines[table->rows++] = (uint32_t)row->place.line;
    return true;
}

static void watch_spare_cells(Builder *builder, const Row *row)
{
    Indices *unheaded = &builder->unheaded;
    for (size_t i = unheaded->count; i-- > 0;) {
        if (*row_cell(row, unheaded->items[i])) {
            unheaded->items[i] = unheaded->items[--unheaded->count];
        }
    }
    if (builder->spill.cell) {
        spill_look(&builder->spill, row);
    }
}

static bool check_choosing_cells(const Builder *builder, const Row *row, Error *error)
{
    const Selection *selection = &builder->selection;
    for (size_t i = 0; i <= selection->filters.count; i++) {
        size_t cell = i < selection->filters.count ? selection->cells[i] : selection->valid;
        if (cell != NO_CELL &&
            !builder_check_saved(builder, row_cell(row, cell), builder->headings[cell].whole,
                                 row->place, error)) {
            return false;
        }
    }
    return true;
}

static bool add_selected(Builder *builder, const Row *row, Error *error)
{
    if (!check_choosing_cells(builder, row, error)) {
        return false;
    }
    Standing standing = selection_is_active(&builder->selection)
                            ? selection_of_row(&builder->selection, row)
                            : ROW_COUNTS;
    if (standing == ROW_FILTERED) {
        return true;
    }
    if (builder->table.rows + builder->table.missing >= MAX_TABLE_ROWS) {
        return builder_too_long(row->place, error);
    }
    if (standing == ROW_INVALID && !keeps_invalid_rows(builder)) {
        count_missing(&builder->table, row->place);
        return true;
    }
    watch_spare_cells(builder, row);
    make_room(builder, 1);
    return read_row(builder, row, standing == ROW_COUNTS, error);
}

bool builder_check_width(Builder *builder, const Row *row, size_t width, Error *error)
{
    size_t filled = row_filled(row);
    if (filled > width) {
        sightings_add(&builder->beside, row->place);
    }
    return filled <= width || builder->has_remarks ||
           FAIL(error, row->place,
                "the row has %zu cells and the header %zu; head every column, and quote cells that "
                "hold the separator, such as decimal commas",
                filled, width);
}

bool builder_add_row(Builder *builder, const Row *row, Error *error)
{
    Row inside = {row->cells, row->count < builder->width ? row->count : builder->width,
                  row->place};
    if (row->count > inside.count && !builder_check_width(builder, row, builder->width, error)) {
        return false;
    }
    if (!row_filled(&inside)) {
        return true;
    }
    if (!builder->settled) {
        bool units = builder_is_unit_row(builder, &inside);
        bool settled = builder_settle_columns(builder, units ? &inside : NULL, error);
        if (units || !settled) {
            return settled;
        }
    }
    return add_selected(builder, &inside, error);
}

bool builder_takes_numbers(const Builder *builder)
{
    const Table *table = &builder->table;
    const Decimals *decimals = &builder->decimals;
    bool plain = table->rows && !builder->spill.cell && !builder->unheaded.count &&
                 !table->reshaped && decimals->point.line && !decimals->comma_is_usual;
    for (size_t i = 0; plain && i < builder->count; i++) {
        plain = !table->columns[i].present ||
                (column_is_numeric(&builder->specs[i]) && table->columns[i].unit &&
                 table->columns[i].form == MOMENT_ELAPSED);
    }
    return plain && !keeps_invalid_rows(builder);
}

bool builder_open_rows(Builder *builder, size_t count)
{
    const Table *table = &builder->table;
    if (selection_is_active(&builder->selection) ||
        table->rows + table->missing + count > MAX_TABLE_ROWS) {
        return false;
    }
    make_room(builder, count);
    return true;
}

bool builder_put_numbers(const Builder *builder, size_t index, const double *cells, size_t line)
{
    const Table *table = &builder->table;
    size_t row = table->rows + index;
    bool whole = true;
    for (size_t i = 0; i < builder->count; i++) {
        const Column *column = &table->columns[i];
        if (column->numbers) {
            double value = cells[builder->matches[i].cell] * column->unit->scale;
            column->numbers[row] = value;
            whole &= fabs(value) < LARGEST_READING; /* a huge one marks a missing point too */
        }
    }
    table->lines[row] = (uint32_t)line;
    return whole;
}

void builder_close_rows(Builder *builder, size_t count)
{
    builder->table.rows += count;
}

bool builder_add_numbers(Builder *builder, const double *cells, Place place, Error *error)
{
    Table *table = &builder->table;
    if (!builder->settled && !builder_settle_columns(builder, NULL, error)) {
        return false;
    }
    Standing standing = selection_is_active(&builder->selection)
                            ? selection_of_numbers(&builder->selection, cells, place)
                            : ROW_COUNTS;
    if (standing == ROW_FILTERED) {
        return true;
    }
    if (table->rows + table->missing >= MAX_TABLE_ROWS) {
        return builder_too_long(place, error);
    }
    make_room(builder, 1);
    if (standing == ROW_COUNTS && builder_put_numbers(builder, 0, cells, place.line)) {
        table->rows++;
    } else {
        count_missing(table, place);
    }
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
