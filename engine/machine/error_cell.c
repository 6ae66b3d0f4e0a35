#include "engine/machine/error_cell.h"

#include "engine/maths/interval.h"

/* Returns the first of the two points between which the axis stands. */
static const ErrorPoint *enclose(ErrorCell *cell, int k, const ErrorCurve *curve, double position)
{
    size_t i = interval_holding(curve->items, sizeof(ErrorPoint), curve->count, position);
    cell->origin.at[k] = curve->items[i].position;
    cell->low.at[k] = i > 0 ? curve->items[i].position : -INFINITY;
    cell->high.at[k] = i + 2 < curve->count ? curve->items[i + 1].position : INFINITY;
    return &curve->items[i];
}

static void add_to(Vec3 *sum, Vec3 term)
{
    *sum = vec_add(*sum, term);
}

/* The angles of axis `k` act on a lever that grows as each of the axes in `carried` moves. */
static void add_angles(ErrorCell *cell, int k, const ErrorPoint *a, Vec3 lever, Axes carried)
{
    Vec3 rate = vec_scale(vec_sub(a[1].angles, a->angles), 1 / (a[1].position - a->position));
    add_to(&cell->constant, vec_cross(a->angles, lever));
    add_to(&cell->slopes[k], vec_cross(rate, lever));
    for (int j = 0; j < LINEAR_COUNT; j++) {
        if (carried & AXIS_BIT(j)) {
            Vec3 along = vec3(j == AXIS_X, j == AXIS_Y, j == AXIS_Z);
            add_to(&cell->slopes[j], vec_cross(a->angles, along));
            add_to(&cell->twists[AXIS_X + AXIS_Y + AXIS_Z - j - k], vec_cross(rate, along));
        }
    }
}

ErrorCell error_cell_around(const ErrorModel *model, Vec3 position, Sides sides)
{
    const Geometry *geometry = &model->geometry;
    ErrorCell cell = {0};
    Vec3 lever = geometry->tool_offset;
    Axes carried = 0;
    for (int link = LINEAR_COUNT - 1; link >= 0; link--) {
        int k = geometry->chain[link];
        const ErrorPoint *a =
            enclose(&cell, k, &model->axes[k].sides[sides >> k & 1], position.at[k]);
        add_to(&cell.constant, a->shift);
        add_to(&cell.slopes[k],
               vec_scale(vec_sub(a[1].shift, a->shift), 1 / (a[1].position - a->position)));
        if (model->has_angles) {
            add_angles(&cell, k, a, lever, carried);
            lever.at[k] += a->position - geometry->measured_at.at[k];
            carried |= AXIS_BIT(k);
        }
    }
    add_to(&cell.constant, geometry_squareness(geometry, cell.origin));
    add_to(&cell.slopes[AXIS_Y], geometry_squareness(geometry, vec3(0, 1, 0)));
    add_to(&cell.slopes[AXIS_Z], geometry_squareness(geometry, vec3(0, 0, 1)));
    return cell;
}
