#include "engine/input/builder.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/spill.h"
#include "engine/input/times.h"
#include "engine/input/unknown_units.h"

#include <math.h>
#include <string.h>

/* No reading in mm, rad or s comes near this. Instruments write 9.9E37 for an overflow. */
#define LARGEST_READING 1e15

static const char MISSING[] = "nan|-nan|na|n/a|#n/a|#nv|null|-|--|---|–|—";
static const char FORWARD[] = "+|+1|1|forward|forwards|fwd|up|pos|positive|plus|↑";
static const char REVERSE[] =
    "-|−|–|-1|−1|reverse|backward|backwards|rev|down|neg|negative|minus|↓";

struct Builder {
    Arena *arena;
    Arena *scratch;
    const ColumnSpec *specs;
    const TableOptions *options;
    size_t count; /* of columns wanted */
    Heading *headings;
    Place header;
    Strings header_cells;
    size_t width; /* of the header, in cells */
    bool units_settled;
    size_t unit_column; /* `count` if there is none */
    Decimals decimals;
    Spill spill;
    size_t commented_rows, first_commented_line;
    Times *times;
    Table table;
    size_t capacity;
    struct {
        size_t score;
        size_t lacking;
        Strings cells;
        Place place;
    } nearest; /* the row that came closest to being the header */
};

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

static const char *cell_of(const Builder *builder, const Row *row, size_t column)
{
    const Heading *heading = &builder->headings[column];
    return heading->found && heading->cell < row->count ? row->cells[heading->cell] : "";
}

static bool is_numeric(const ColumnSpec *spec)
{
    return spec->kind == COLUMN_NUMBER || spec->kind == COLUMN_TIME;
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

static bool is_unit_row(const Builder *builder, const Row *row)
{
    bool any = false;
    for (size_t i = 0; i < builder->count; i++) {
        const char *cell = cell_of(builder, row, i);
        if (is_numeric(&builder->specs[i]) && strpbrk(cell, "0123456789")) {
            return false;
        }
        any |= is_numeric(&builder->specs[i]) && header_unit_cell(builder->scratch, cell);
    }
    return any;
}

static bool check_dimension(const ColumnSpec *spec, const Unit *unit, Place place, Error *error)
{
    Dimension wanted = unit_named(spec->unit)->dimension;
    return unit->dimension == wanted ||
           (spec->other_unit && unit->dimension == unit_named(spec->other_unit)->dimension) ||
           FAIL(error, place, "column '%s' must be %s, but its unit is %s; use %s", spec->name,
                dimension_name(wanted), unit->name, dimension_units(wanted));
}

/* The header, the row of units and the campaign may each give the unit, but must agree. */
static bool settle_unit(Builder *builder, size_t i, const Row *units, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const Unit *claims[] = {builder->headings[i].unit,
                            units ? header_unit_cell(builder->scratch, cell_of(builder, units, i))
                                  : NULL,
                            builder->options->columns ? builder->options->columns[i].unit : NULL};
    const Unit *unit = spec->unit ? NULL : unit_named(NULL);
    for (size_t k = 0; spec->unit && k < COUNT_OF(claims); k++) {
        if (unit && claims[k] && claims[k]->scale != unit->scale) {
            return FAIL(error, builder->header,
                        "column '%s' is said to be in both %s and %s; keep the true unit only",
                        spec->name, unit->name, claims[k]->name);
        }
        unit = claims[k] ? claims[k] : unit;
    }
    builder->table.columns[i].unit = unit;
    return unknown_units_check_present(builder->scratch, spec, &builder->headings[i],
                                       units ? cell_of(builder, units, i) : "", unit,
                                       builder->header, error) &&
           (!unit || check_dimension(spec, unit, builder->header, error));
}

static bool settle_columns(Builder *builder, const Row *units, Error *error)
{
    builder->units_settled = true;
    for (size_t i = 0; i < builder->count; i++) {
        const Heading *heading = &builder->headings[i];
        const ColumnSpec *spec = &builder->specs[i];
        builder->table.columns[i].present = heading->found;
        if (heading->rival) {
            return FAIL(error, builder->header,
                        "columns %zu and %zu could both be '%s'; rename one, or choose with "
                        "`column.%s = its heading`",
                        heading->cell + 1, heading->rival + 1, spec->name, spec->name);
        }
        if (heading->found && is_numeric(spec) && !settle_unit(builder, i, units, error)) {
            return false;
        }
        if (heading->found && spec->kind == COLUMN_TIME) {
            times_take_hint(&builder->times[i], heading->heading);
            times_take_hint(&builder->times[i], units ? cell_of(builder, units, i) : "");
        }
        builder->unit_column =
            heading->found && spec->kind == COLUMN_UNIT ? i : builder->unit_column;
    }
    return unknown_units_check_absent(builder->arena, builder->specs, builder->headings,
                                      builder->header_cells, &builder->table.notes, builder->header,
                                      error);
}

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

static bool bad_cell(const Builder *builder, const Row *row, size_t i, const char *complaint,
                     Error *error)
{
    return FAIL(error, row->place, "'%.60s' in column %zu (%s) %s", cell_of(builder, row, i),
                builder->headings[i].cell + 1, builder->specs[i].name, complaint);
}

static bool lacks_unit(const Builder *builder, size_t i, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const char *unknown = builder->headings[i].unknown_unit;
    const char *cause =
        unknown ? arena_printf(builder->scratch, "the unknown unit '%.40s'", unknown) : "no unit";
    return FAIL(error, builder->header,
                "column '%s' has %s; head it like `%s_%s` with its true unit, or add `unit.%s = "
                "...` to the test",
                spec->name, cause, spec->name, spec->unit, spec->name);
}

static bool unit_of_cell(const Builder *builder, const Row *row, size_t i, const Unit **unit,
                         Error *error)
{
    *unit = builder->table.columns[i].unit;
    if (builder->unit_column == builder->count) {
        return *unit || lacks_unit(builder, i, error);
    }
    const char *cell = cell_of(builder, row, builder->unit_column);
    const Unit *own = *cell ? unit_find(cell) : *unit;
    if (!own) {
        return bad_cell(builder, row, builder->unit_column,
                        "is not a unit; write one such as um, mm or deg", error);
    }
    if (*unit && (*unit)->scale != own->scale) {
        return bad_cell(builder, row, builder->unit_column,
                        "contradicts the unit in the header; keep the true unit only", error);
    }
    *unit = own;
    return check_dimension(&builder->specs[i], own, row->place, error);
}

static bool read_number(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error)
{
    const char *cell = cell_of(builder, row, i);
    double *value = &builder->table.columns[i].numbers[builder->table.rows];
    const Unit *unit;
    if (decimals_read(&builder->decimals, cell, i, row->place.line, value)) {
        if (!unit_of_cell(builder, row, i, &unit, error)) {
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
        bool units = is_unit_row(builder, row);
        bool settled = settle_columns(builder, units ? row : NULL, error);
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
    if (!builder->units_settled && !settle_columns(builder, NULL, error)) {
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
