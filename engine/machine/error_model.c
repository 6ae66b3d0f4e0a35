#include "engine/machine/error_model.h"

#include "engine/maths/interval.h"
#include "engine/maths/statistics.h"

/* Both curves at the positions of either, where the two overlap. */
static void merge_curves(Arena *arena, const ErrorCurve curves[2], ErrorCurve merged[2])
{
    Numbers positions = {0};
    double low = -INFINITY;
    double high = INFINITY;
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; i < curves[k].count; i++) {
            LIST_PUSH(arena, &positions, curves[k].items[i].position);
        }
        low = fmax(low, curves[k].items[0].position);
        high = fmin(high, curves[k].items[curves[k].count - 1].position);
    }
    sort_numbers(positions.items, positions.count);
    for (size_t i = 0; i < positions.count; i++) {
        double position = positions.items[i];
        if (position >= low && position <= high && (!i || position > positions.items[i - 1])) {
            LIST_PUSH(arena, &merged[0], error_curve_at(&curves[0], position));
            LIST_PUSH(arena, &merged[1], error_curve_at(&curves[1], position));
        }
    }
}

ErrorModel error_model_create(Arena *arena, const ErrorTable *table, const Geometry *geometry)
{
    ErrorModel model = {
        .geometry = *geometry, .has_angles = table->has_angles, .noise = table->noise.volume};
    for (int k = 0; k < LINEAR_COUNT; k++) {
        merge_curves(arena, table->curves[k], model.axes[k].sides);
        model.axes[k].one_way = table->one_way[k];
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

bool error_model_covers(const ErrorModel *model, const char *name, Vec3 position, Error *error)
{
    for (int k = 0; k < LINEAR_COUNT; k++) {
        double low = error_model_low(model, k);
        double high = error_model_high(model, k);
        if (position.at[k] < low - 1e-6 || position.at[k] > high + 1e-6) {
            return FAIL(error, NOWHERE,
                        "machine %c = %.4f mm is outside %s, which covers %.10g to %.10g "
                        "mm; check the offsets and the tool length, or measure more of the axis",
                        AXIS_LETTERS[k], position.at[k], name, low, high);
        }
    }
    return true;
}

double error_model_reversal(const ErrorModel *model, int axis)
{
    const ErrorCurve *sides = model->axes[axis].sides;
    Tally differences = {0};
    for (size_t i = 0; i < sides[FORWARD].count; i++) {
        tally_add(&differences,
                  sides[FORWARD].items[i].shift.at[axis] - sides[REVERSE].items[i].shift.at[axis]);
    }
    return tally_largest(&differences);
}

bool error_model_change(Arena *arena, const ErrorModel *earlier, const ErrorModel *later,
                        ErrorTable *change)
{
    *change = (ErrorTable){.has_angles = earlier->has_angles || later->has_angles};
    for (int i = 0; i < LINEAR_COUNT * DIRECTIONS; i++) {
        int axis = i / DIRECTIONS;
        int side = i % DIRECTIONS;
        ErrorCurve both[2] = {0};
        merge_curves(arena,
                     (ErrorCurve[]){later->axes[axis].sides[side], earlier->axes[axis].sides[side]},
                     both);
        if (both[0].count < 2) {
            return false;
        }
        for (size_t k = 0; k < both[0].count; k++) {
            ErrorPoint *point = &both[0].items[k];
            point->shift = vec_sub(point->shift, both[1].items[k].shift);
            point->angles = vec_sub(point->angles, both[1].items[k].angles);
        }
        change->curves[axis][side] = both[0];
        change->one_way[axis] = earlier->axes[axis].one_way && later->axes[axis].one_way;
    }
    return true;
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
