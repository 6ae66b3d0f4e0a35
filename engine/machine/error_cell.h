/* The model's deviation, actual minus nominal, along a path. Between the table's positions it is a
 * polynomial of seven terms, which is worked out once for all the points that lie there. Just
 * beyond the table, its last interval is continued. */
#pragma once

#include "engine/machine/error_model.h"

/* A zeroed one holds no point. */
typedef struct {
    Vec3 low, high; /* infinite at the table's ends */
    Vec3 origin;
    Vec3 constant;
    Vec3 slopes[LINEAR_COUNT]; /* by the way from the origin along each axis */
    Vec3 twists[LINEAR_COUNT]; /* by the product of the ways along the other two */
} ErrorCell;

typedef struct {
    const ErrorModel *model;
    ErrorCell latest[LINEAR_AXES + 1]; /* for each choice of sides */
} ErrorCells;

ErrorCell error_cell_around(const ErrorModel *model, Vec3 position, Sides sides);

static inline bool error_cell_holds(const ErrorCell *cell, Vec3 p)
{
    return p.x >= cell->low.x && p.x < cell->high.x && p.y >= cell->low.y && p.y < cell->high.y &&
           p.z >= cell->low.z && p.z < cell->high.z;
}

static inline Vec3 error_cells_deviation(ErrorCells *cells, Vec3 position, Sides sides)
{
    ErrorCell *cell = &cells->latest[sides & LINEAR_AXES];
    if (!error_cell_holds(cell, position)) {
        *cell = error_cell_around(cells->model, position, sides);
    }
    Vec3 way = vec_sub(position, cell->origin);
    const Vec3 *slopes = cell->slopes;
    const Vec3 *twists = cell->twists;
    Vec3 by_x = vec_add(vec_add(slopes[AXIS_X], vec_scale(twists[AXIS_Z], way.y)),
                        vec_scale(twists[AXIS_Y], way.z));
    Vec3 by_y = vec_add(slopes[AXIS_Y], vec_scale(twists[AXIS_X], way.z));
    Vec3 rest = vec_add(cell->constant, vec_scale(slopes[AXIS_Z], way.z));
    return vec_add(vec_add(rest, vec_scale(by_y, way.y)), vec_scale(by_x, way.x));
}
