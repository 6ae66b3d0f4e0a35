/* The deviation of the tool anywhere in a three-axis machine, from its 21 errors. */
#pragma once

#include "engine/machine/error_table.h"

typedef struct {
    int chain[LINEAR_COUNT]; /* the axes from the workpiece to the tool */
    Vec3 tool_offset;
    Vec3 measured_at;
    double ec0y, eb0z, ea0z;
} Geometry;

/* For a table of shifts alone, on square axes. */
#define PLAIN_GEOMETRY ((Geometry){.chain = {AXIS_X, AXIS_Y, AXIS_Z}})

/* The deviation that comes from axes that are not square. */
static inline Vec3 geometry_squareness(const Geometry *geometry, Vec3 position)
{
    return vec3(geometry->eb0z * position.z - geometry->ec0y * position.y,
                -geometry->ea0z * position.z, 0);
}

/* Both directions at the same positions: those of either, where the two overlap. */
typedef struct {
    ErrorCurve sides[DIRECTIONS];
    bool one_way;
    size_t cursor; /* the interval last used, where the next look-up most likely falls */
} ModelAxis;

typedef struct {
    ModelAxis axes[LINEAR_COUNT];
    Geometry geometry;
    bool has_angles;
    double noise; /* how far any deviation may be off; see TableNoise */
} ErrorModel;

ErrorModel error_model_create(Arena *arena, const ErrorTable *table, const Geometry *geometry);

/* The stretch of an axis that the table covers. */
double error_model_low(const ErrorModel *model, int axis);
double error_model_high(const ErrorModel *model, int axis);

/* Otherwise an error with no place, in which the table goes by `name`. */
bool error_model_covers(const ErrorModel *model, const char *name, Vec3 position, Error *error);

/* The least fraction of the way, above `after`, at which an axis passes a table position; else 1.
 */
double error_model_next_kink(ErrorModel *model, Vec3 from, Vec3 to, double after);

/* The largest difference between the two sides of an axis, along itself. */
double error_model_reversal(const ErrorModel *model, int axis);

/* The table of `later` minus `earlier`, where both hold. False if they have
 * no stretch of some axis in common. */
bool error_model_change(Arena *arena, const ErrorModel *earlier, const ErrorModel *later,
                        ErrorTable *change);

/* The longest deviation vector anywhere, on any sides, and where it is. */
double error_model_largest(Arena *arena, const ErrorModel *model, Vec3 *where);
