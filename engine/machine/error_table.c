#include "engine/machine/error_table.h"

#include "engine/base/names.h"
#include "engine/maths/interval.h"

#include <stdlib.h>

enum { AXIS, DIRECTION, POSITION, FIRST_SHIFT, FIRST_ANGLE = FIRST_SHIFT + 3 };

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

bool error_table_from(Arena *arena, const Table *rows, double sign, ErrorTable *table, Error *error)
{
    const Column *columns = rows->columns;
    *table = (ErrorTable){.has_angles = columns[FIRST_ANGLE].present ||
                                        columns[FIRST_ANGLE + 1].present ||
                                        columns[FIRST_ANGLE + 2].present};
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

void error_table_write(const ErrorTable *table, const char *origin, FILE *file)
{
    if (origin) {
        fprintf(file, "# origin: %s\n", origin);
    }
    fputs("axis,direction,position_mm,ex_um,ey_um,ez_um\n", file);
    for (size_t i = 0; i < (size_t)LINEAR_COUNT * DIRECTIONS; i++) {
        const ErrorCurve *curve = &table->curves[i / DIRECTIONS][i % DIRECTIONS];
        for (const ErrorPoint *point = curve->items; point < curve->items + curve->count; point++) {
            fprintf(file, "%c,%c,%.10g", "xyz"[i / DIRECTIONS], "+-"[i % DIRECTIONS],
                    point -> position);
            for (int k = 0; k < LINEAR_COUNT; k++) {
                fprintf(file, ",%.4f", round(point->shift.at[k] / UM * 1e4) / 1e4 + 0.0);
            }
            fputc('\n', file);
        }
    }
}
