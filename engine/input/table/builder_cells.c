/* One cell, as the number, time, direction or text that its column holds. */
#include "engine/input/table/builder_state.h"
#include "engine/input/table/cells.h"

#include <math.h>
#include <string.h>

/* The sign of degrees gives its unit to a column that has none. */
static bool check_degrees(Builder *builder, const Row *row, size_t i, Error *error)
{
    Column *column = &builder->table.columns[i];
    if (builder->unit_column == builder->count &&
        (!column->unit || (column->unit_is_assumed && !builder->table.rows))) {
        column->unit = unit_named("deg");
        column->unit_is_assumed = false;
    }
    const Unit *unit;
    return builder_unit_of_cell(builder, row, i, &unit, error) &&
           (unit->dimension == DIMENSION_ANGLE ||
            bad_cell(builder, row, i,
                     "is an angle among lengths; give each row its unit in a column `unit`",
                     error));
}

/* Under whatever heading, an unused cell of the first row may hold the date. If another holds a
 * clock time, the date may belong to that one. */
static void find_date(Builder *builder, const Row *row, const Heading *time, double clock)
{
    bool is_elapsed =
        name_matches("*elapsed*", time->name) || name_matches("*duration*", time->name);
    for (size_t cell = 0; cell < row->count; cell++) {
        Moment other;
        if (header_takes(builder->specs, builder->matches, cell) ||
            !moment_parse(row->cells[cell], &other)) {
            continue;
        }
        double seconds = fmin(fmin(other.day_first, other.month_first), other.year_first);
        is_elapsed |= other.form == MOMENT_CLOCK && clock < HOUR && seconds > clock;
        if (builder->date_cell == NO_CELL && other.form == MOMENT_STAMP &&
            fmod(seconds, DAY) == 0) {
            builder->date_cell = cell;
        }
    }
    builder->date_cell = is_elapsed ? NO_CELL : builder->date_cell;
}

static bool join_date(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error)
{
    Times *times = &builder->times[i];
    double clock = moment->day_first;
    if (moment->form == MOMENT_CLOCK && !builder->table.rows && !builder->table.missing) {
        find_date(builder, row, &builder->matches[i].heading, clock);
    }
    const char *date = row_cell(row, builder->date_cell);
    if (moment->form != MOMENT_CLOCK || builder->date_cell == NO_CELL) {
        return true;
    }
    if (!builder_check_saved(builder, date, "date", row->place, error)) {
        return false;
    }
    if (times_join(times, date, moment)) {
        return clock <= DAY || !times->has_several_dates ||
               bad_cell(builder, row, i,
                        "is no time of day, but has a date beside it; if the times are elapsed, "
                        "remove the column of dates",
                        error);
    }
    if (times->joined) {
        return FAIL(error, row->place, "'%.60s' is not a date; write it like 2026-03-14", date);
    }
    builder->date_cell = NO_CELL;
    builder_caution(builder,
                    "'%.40s' in line %zu is not a date, so the times were read without their "
                    "dates. A gap of a day or more is then lost.",
                    date, row->place.line);
    return true;
}

static bool read_number(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error)
{
    const char *cell = cell_without_diameter(cell_of(builder, row, i));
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
        return join_date(builder, row, i, moment, error);
    }
    if (degrees_parse(cell, value) && fabs(*value) < LARGEST_READING &&
        column_takes(&builder->specs[i], DIMENSION_ANGLE)) {
        return check_degrees(builder, row, i, error);
    }
    *moment = (Moment){0};
    *value = NAN;
    return cell_is_missing(cell_of(builder, row, i)) ||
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
    int direction = cell_direction(cell);
    builder->table.columns[i].numbers[builder->table.rows] = direction ? (double)direction : NAN;
    return direction || !cell[*cell == '\''] ||
           bad_cell(builder, row, i, "is not a direction; write + or -", error);
}

static void read_text(Builder *builder, const Row *row, size_t i)
{
    const char *cell = cell_of(builder, row, i);
    const char **above = &builder->above[i];
    bool repeats =
        *above && (strcmp(*above, cell) == 0 || (!*cell && builder->specs[i].carries_down));
    *above = repeats ? *above : arena_string(builder->arena, cell);
    builder->table.columns[i].texts[builder->table.rows] = *above;
    if (builder->specs[i].kind == COLUMN_TEXT) {
        builder_see_name(builder, cell);
    }
}

bool builder_check_saved(const Builder *builder, const char *cell, const char *name, Place place,
                         Error *error)
{
    if (*cell == '=' && strcmp(cell, CELL_UNCALCULATED) == 0) {
        return FAIL(
            error, place,
            "the cell for '%.60s' is a formula that was never calculated; open the workbook "
            "in a spreadsheet program, recalculate it and save it",
            name);
    }
    return *cell || !builder->distrusts_cells ||
           FAIL(error, place,
                "the cell for '%.60s' looks empty, as a formula or a merged cell does in an .xls "
                "file; save the workbook as .xlsx",
                name);
}

bool builder_read_cell(Builder *builder, const Row *row, size_t i, Moment *moment, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const Column *column = &builder->table.columns[i];
    bool good =
        builder_check_saved(builder, cell_of(builder, row, i), spec->name, row->place, error);
    if (column->texts) {
        read_text(builder, row, i);
    } else if (good) {
        good = column_is_numeric(spec) ? read_number(builder, row, i, moment, error)
                                       : read_direction(builder, row, i, error);
    }
    if (!good && column->numbers) {
        column->numbers[builder->table.rows] = NAN;
    }
    return good || builder_forgive(builder, i, error);
}

static const char *clock_doubt(const Builder *builder, const Row *row, size_t i,
                               const Moment *moment)
{
    const Numbers *earlier = &builder->times[i].day_first;
    if (builder->distrusts_cells && moment->form == MOMENT_CLOCK && earlier->count &&
        moment->day_first < earlier->items[earlier->count - 1]) {
        return "runs backwards, as a time past 24 h does in an .xls file; save the workbook as "
               ".xlsx";
    }
    const Column *column = &builder->table.columns[i];
    return times_doubt(&builder->times[i], cell_of(builder, row, i),
                       column->unit_is_assumed ? NULL : column->unit);
}

bool builder_keep_time(Builder *builder, const Row *row, size_t i, const Moment *moment,
                       Error *error)
{
    Column *column = &builder->table.columns[i];
    if (builder->table.rows && column->form != moment->form) {
        return bad_cell(builder, row, i,
                        "is written unlike the times above it; use one form throughout", error);
    }
    const char *doubt = moment->form == MOMENT_CLOCK || builder->times[i].joined
                            ? clock_doubt(builder, row, i, moment)
                            : NULL;
    if (doubt) {
        return bad_cell(builder, row, i, doubt, error);
    }
    column->form = moment->form;
    if (moment->form != MOMENT_ELAPSED) {
        times_add(builder->scratch, &builder->times[i], moment,
                  builder->times[i].joined ? row_cell(row, builder->date_cell)
                                           : cell_of(builder, row, i),
                  row->place.line);
    }
    return true;
}
