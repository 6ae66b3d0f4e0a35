#include "engine/machine/error_model.h"

#include "engine/maths/interval.h"
#include "engine/maths/statistics.h"

static ModelAxis merge_directions(Arena *arena, const ErrorCurve curves[DIRECTIONS])
{
    Numbers positions = {0};
    double low = -INFINITY;
    double high = INFINITY;
    for (size_t side = 0; side < DIRECTIONS; side++) {
        for (size_t i = 0; i < curves[side].count; i++) {
            LIST_PUSH(arena, &positions, curves[side].items[i].position);
        }
        low = fmax(low, curves[side].items[0].position);
        high = fmin(high, curves[side].items[curves[side].count - 1].position);
    }
    sort_numbers(positions.items, positions.count);
    ModelAxis axis = {0};
    for (size_t i = 0; i < positions.count; i++) {
        double position = positions.items[i];
        for (size_t side = 0; side < DIRECTIONS && position >= low && position <= high &&
                              (!i || position > positions.items[i - 1]);
             side++) {
            LIST_PUSH(arena, &axis.sides[side], error_curve_at(&curves[side], position));
        }
    }
    return axis;
}

ErrorModel error_model_create(Arena *arena, const ErrorTable *table, const Geometry *geometry)
{
    ErrorModel model = {.geometry = *geometry, .has_angles = table->has_angles};
    for (int k = 0; k < LINEAR_COUNT; k++) {
        model.axes[k] = merge_directions(arena, table->curves[k]);
    }
    return model;
}

double error_model_low(const ErrorModel *model, int axis)
{
    return model->axes[axis].sides[FORWARD].items[0].position;
}

double error_model_high(const ErrorModel *model, int axis)
{
    const ErrorCurve *curve = &model->axes[axis].sides[FORWARD];
    return curve->items[curve->count - 1].position;
}

static inline size_t interval_of(ModelAxis *axis, double position)
{
    const ErrorCurve *curve = &axis->sides[FORWARD];
    if (position >= curve->items[axis->cursor].position &&
        position < curve->items[axis->cursor + 1].position) {
        return axis->cursor;
    }
    return axis->cursor =
               interval_holding(curve->items, sizeof(ErrorPoint), curve->count, position);
}

Vec3 error_model_deviation(ErrorModel *model, Vec3 position, Sides sides)
{
    const Geometry *geometry = &model->geometry;
    Vec3 deviation = vec3(geometry->eb0z * position.z - geometry->ec0y * position.y,
                          -geometry->ea0z * position.z, 0);
    Vec3 lever = geometry->tool_offset;
    for (int link = LINEAR_COUNT - 1; link >= 0; link--) {
        int k = geometry->chain[link];
        ModelAxis *axis = &model->axes[k];
        const ErrorPoint *a = &axis->sides[sides >> k & 1].items[interval_of(axis, position.at[k])];
        double part = (position.at[k] - a->position) / (a[1].position - a->position);
        deviation = vec_add(deviation, vec_between(a->shift, a[1].shift, part));
        if (model->has_angles) {
            deviation =
                vec_add(deviation, vec_cross(vec_between(a->angles, a[1].angles, part), lever));
            lever.at[k] += position.at[k] - geometry->measured_at.at[k];
        }
    }
    return deviation;
}

double error_model_next_kink(ErrorModel *model, Vec3 from, Vec3 to, double after)
{
    double next = 1;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        double way = to.at[k] - from.at[k];
        if (fabs(way) > 1e-6) {
            ModelAxis *axis = &model->axes[k];
            double just_past = from.at[k] + after * way + copysign(1e-7, way);
            double kink =
                axis->sides[FORWARD].items[interval_of(axis, just_past) + (way > 0)].position;
            double part = (kink - from.at[k]) / way;
            next = part > after && part < next ? part : next;
        }
    }
    return next;
}
