/* The six errors of each linear axis, measured along it in both directions. */
#pragma once

#include "engine/input/table/table.h"
#include "engine/machine/position.h"

extern const ColumnSpec ERROR_TABLE_COLUMNS[];

enum { FORWARD, REVERSE, DIRECTIONS };

typedef struct {
    double position;
    Vec3 shift;  /* ex, ey, ez */
    Vec3 angles; /* ea, eb, ec */
} ErrorPoint;

/* At rising positions. */
typedef LIST(ErrorPoint) ErrorCurve;

/* What the noise of its readings alone would give a table, at most, 19 times in 20. That bounds how
 * far the same figures of the table itself are off. NaN where it is not known. */
typedef struct {
    double volume;                             /* the longest deviation vector */
    double ranges[LINEAR_COUNT][LINEAR_COUNT]; /* by moving axis, then by direction in space */
    double reversals[LINEAR_COUNT];
} TableNoise;

typedef struct {
    ErrorCurve curves[LINEAR_COUNT][DIRECTIONS];
    bool one_way[LINEAR_COUNT]; /* the one direction that was measured serves for both */
    bool has_angles;
    TableNoise noise;
} ErrorTable;

/* `sign` is -1 for a table of corrections. Every axis needs two positions or more, none twice. */
bool error_table_from(Arena *arena, const Table *rows, double sign, ErrorTable *table,
                      Error *error);

/* Linear between the points, and constant beyond the ends. */
ErrorPoint error_curve_at(const ErrorCurve *curve, double position);

/* Of the deviation in direction `k` while `axis` moves, over both sides. */
double error_table_range(const ErrorTable *table, int axis, int k);

/* Writes the translational errors and their noise as a table that `error_table_from` reads. */
void error_table_write(const ErrorTable *table, const char *origin, FILE *file);
