#include "engine/machine/error_table.h"

#include "engine/base/names.h"
#include "engine/maths/interval.h"
#include "engine/maths/statistics.h"

#include <stdlib.h>

enum { AXIS, DIRECTION, POSITION, FIRST_SHIFT, FIRST_ANGLE = FIRST_SHIFT + 3 };
enum { NOISE_VOLUME = FIRST_ANGLE + 3, NOISE_FIRST_RANGE, NOISE_REVERSAL = NOISE_FIRST_RANGE + 3 };

#define NOISE(name, words)                                                                         \
    {                                                                                              \
        "noise_" name, COLUMN_NUMBER, "um", .optional = true, .sparse = true, .help = (words),     \
                                            .aliases = "noise " name                               \
    }

const ColumnSpec ERROR_TABLE_COLUMNS[] = {
    {"axis", COLUMN_TEXT, .help = "the axis that moves: x, y or z"},
    {"direction", COLUMN_DIRECTION, .optional = true,
     .help = "of its last move; one direction serves for both"},
    {"position", COLUMN_NUMBER, "mm", .help = "in machine coordinates"},
    {"ex", COLUMN_NUMBER, "um", .help = "the deviation in X"},
    {"ey", COLUMN_NUMBER, "um", .help = "the deviation in Y"},
    {"ez", COLUMN_NUMBER, "um", .help = "the deviation in Z"},
    {"ea", COLUMN_NUMBER, "urad", .optional = true, .help = "the rotation about X"},
    {"eb", COLUMN_NUMBER, "urad", .optional = true, .help = "the rotation about Y"},
    {"ec", COLUMN_NUMBER, "urad", .optional = true, .help = "the rotation about Z"},
    NOISE("volume", "the uncertainty of `volume_max`, as `diagonal` writes it; the largest counts"),
    NOISE("ex", "likewise, of the range of ex along this row's axis"),
    NOISE("ey", "likewise for ey"),
    NOISE("ez", "likewise for ez"),
    NOISE("reversal", "likewise, of the reversal of this row's axis"),
    {0},
};

typedef struct {
    ErrorPoint point;
    size_t row;
} Reading;

typedef LIST(Reading) Readings;

static int compare_readings(const void *a, const void *b)
{
    const Reading *first = a;
    const Reading *second = b;
    double order = first->point.position - second->point.position;
    return order != 0 ? (order > 0) - (order < 0)
                      : (first->row > second->row) - (first->row < second->row);
}

static Reading reading_in(const Table *rows, size_t row, double sign)
{
    Reading reading = {.point.position = rows->columns[POSITION].numbers[row], .row = row};
    for (size_t k = 0; k < LINEAR_COUNT; k++) {
        const Column *angle = &rows->columns[FIRST_ANGLE + k];
        reading.point.shift.at[k] = sign * rows->columns[FIRST_SHIFT + k].numbers[row];
        reading.point.angles.at[k] = angle->present ? sign * angle->numbers[row] : 0;
    }
    return reading;
}

static bool make_curve(Arena *arena, const Table *rows, Readings readings, char letter,
                       ErrorCurve *curve, Error *error)
{
    if (readings.count < 2) {
        return !readings.count ||
               FAIL(error, table_place(rows, readings.items[0].row),
                    "%c has only this one position in this direction; measure at least two",
                    letter);
    }
    qsort(readings.items, readings.count, sizeof *readings.items, compare_readings);
    for (size_t i = 0; i < readings.count; i++) {
        const Reading *reading = &readings.items[i];
        if (i && reading->point.position - reading[-1].point.position < 1e-6) {
            return FAIL(error, table_place(rows, reading->row),
                        "position %.10g mm of %c is a duplicate of line %zu; keep one row per "
                        "position and direction",
                        reading->point.position, letter, table_place(rows, reading[-1].row).line);
        }
        LIST_PUSH(arena, curve, reading->point);
    }
    return true;
}

static bool make_axis(Arena *arena, const Table *rows, const Readings readings[DIRECTIONS], int k,
                      ErrorTable *table, Error *error)
{
    ErrorCurve *curves = table->curves[k];
    char letter = AXIS_LETTERS[k];
    if (!make_curve(arena, rows, readings[FORWARD], letter, &curves[FORWARD], error) ||
        !make_curve(arena, rows, readings[REVERSE], letter, &curves[REVERSE], error)) {
        return false;
    }
    table->one_way[k] = !curves[FORWARD].count || !curves[REVERSE].count;
    if (table->one_way[k]) {
        curves[FORWARD] = curves[REVERSE] = curves[curves[FORWARD].count ? FORWARD : REVERSE];
    }
    if (!curves[FORWARD].count || !curves[REVERSE].count) {
        return FAIL(error, table_place(rows, rows->rows - 1),
                    "the table has no row for axis %c; measure it, or enter zeros at both ends of "
                    "its travel",
                    letter);
    }
    double low = fmax(curves[FORWARD].items[0].position, curves[REVERSE].items[0].position);
    double high = fmin(curves[FORWARD].items[curves[FORWARD].count - 1].position,
                       curves[REVERSE].items[curves[REVERSE].count - 1].position);
    return low < high || FAIL(error, (Place){rows->path, 0},
                              "the two directions of %c cover no common stretch; measure both over "
                              "the same travel",
                              letter);
}

/* The largest in the rows of one axis, or of any if that is negative. */
static double noise_in(const Table *rows, size_t column, int axis)
{
    double largest = NAN;
    for (size_t row = 0; rows->columns[column].present && row < rows->rows; row++) {
        if (axis < 0 || name_choice(rows->columns[AXIS].texts[row], "x|y|z") == axis) {
            largest = fmax(largest, fabs(rows->columns[column].numbers[row]));
        }
    }
    return largest;
}

static TableNoise noise_of(const Table *rows)
{
    TableNoise noise = {.volume = noise_in(rows, NOISE_VOLUME, -1)};
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        noise.reversals[axis] = noise_in(rows, NOISE_REVERSAL, axis);
        for (size_t k = 0; k < LINEAR_COUNT; k++) {
            noise.ranges[axis][k] = noise_in(rows, NOISE_FIRST_RANGE + k, axis);
        }
    }
    return noise;
}

bool error_table_from(Arena *arena, const Table *rows, double sign, ErrorTable *table, Error *error)
{
    const Column *columns = rows->columns;
    *table = (ErrorTable){.has_angles = columns[FIRST_ANGLE].present ||
                                        columns[FIRST_ANGLE + 1].present ||
                                        columns[FIRST_ANGLE + 2].present,
                          .noise = noise_of(rows)};
    Readings readings[LINEAR_COUNT][DIRECTIONS] = {0};
    for (size_t row = 0; row < rows->rows; row++) {
        int k = name_choice(columns[AXIS].texts[row], "x|y|z");
        if (k < 0) {
            return FAIL(error, table_place(rows, row), "'%.40s' is not an axis; write x, y or z",
                        columns[AXIS].texts[row]);
        }
        bool reverse = columns[DIRECTION].present && columns[DIRECTION].numbers[row] < 0;
        LIST_PUSH(arena, &readings[k][reverse], reading_in(rows, row, sign));
    }
    for (int k = 0; k < LINEAR_COUNT; k++) {
        if (!make_axis(arena, rows, readings[k], k, table, error)) {
            return false;
        }
    }
    return true;
}

ErrorPoint error_curve_at(const ErrorCurve *curve, double position)
{
    size_t low = interval_holding(curve->items, sizeof(ErrorPoint), curve->count, position);
    const ErrorPoint *a = &curve->items[low];
    const ErrorPoint *b = a + 1;
    double part = fmax(0, fmin((position - a->position) / (b->position - a->position), 1));
    return (ErrorPoint){position, vec_between(a->shift, b->shift, part),
                        vec_between(a->angles, b->angles, part)};
}

double error_table_range(const ErrorTable *table, int axis, int k)
{
    Tally values = {0};
    for (int side = 0; side < DIRECTIONS; side++) {
        const ErrorCurve *curve = &table->curves[axis][side];
        for (size_t i = 0; i < curve->count; i++) {
            tally_add(&values, curve->items[i].shift.at[k]);
        }
    }
    return tally_range(&values);
}

static void write_lengths(const double *lengths, size_t count, FILE *file)
{
    for (size_t i = 0; i < count; i++) {
        fprintf(file, ",%.4f", round(lengths[i] / UM * 1e4) / 1e4 + 0.0);
    }
}

void error_table_write(const ErrorTable *table, const char *origin, FILE *file)
{
    const TableNoise *noise = &table->noise;
    if (origin) {
        fprintf(file, "# origin: %s\n", origin);
    }
    fprintf(file, "axis,direction,position_mm,ex_um,ey_um,ez_um%s\n",
            isnan(noise->volume)
                ? ""
                : ",noise_volume_um,noise_ex_um,noise_ey_um,noise_ez_um,noise_reversal_um");
    for (size_t i = 0; i < (size_t)LINEAR_COUNT * DIRECTIONS; i++) {
        size_t axis = i / DIRECTIONS;
        const ErrorCurve *curve = &table->curves[axis][i % DIRECTIONS];
        for (const ErrorPoint *point = curve->items; point < curve->items + curve->count; point++) {
            fprintf(file, "%c,%c,%.10g", "xyz"[axis], "+-"[i % DIRECTIONS], point -> position);
            write_lengths(point->shift.at, LINEAR_COUNT, file);
            if (!isnan(noise->volume)) {
                write_lengths(&noise->volume, 1, file);
                write_lengths(noise->ranges[axis], LINEAR_COUNT, file);
                write_lengths(&noise->reversals[axis], 1, file);
            }
            fputc('\n', file);
        }
    }
}
