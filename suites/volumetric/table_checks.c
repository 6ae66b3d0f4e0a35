#include "suites/volumetric/table_checks.h"

#include "engine/run/error_figures.h"

#define SMALLEST_SPIKE (1 * UM)
enum { SPIKE_DEVIATIONS = 8, FEWEST_FOR_SPIKES = 7 };

static void add_ranges(Evaluation *run, const ErrorTable *table)
{
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        for (int k = 0; k < LINEAR_COUNT; k++) {
            run_estimate(
                run, arena_printf(run->arena, "range.e%c%c", "xyz"[k], "xyz"[axis]),
                (Estimate){error_table_range(table, axis, k), table->noise.ranges[axis][k]});
        }
    }
}

static void add_reversal(Evaluation *run, const ErrorTable *table, const ErrorModel *model, int k)
{
    Metric *metric =
        run_estimate(run, arena_printf(run->arena, "reversal.%c", "xyz"[k]),
                     (Estimate){error_model_reversal(model, k), table->noise.reversals[k]});
    if (table->one_way[k]) {
        run_doubt(run, metric, NAN, "only one direction was measured");
    }
}

/* A spike stands far off the line between its neighbours, compared with the other points. */
static void note_spike(Evaluation *run, const ErrorCurve *curve, int axis, int k, char side,
                       const char *prefix)
{
    size_t count = curve->count - 2;
    double *offsets = NEW_ARRAY(run->arena, double, count);
    size_t worst = 0;
    for (size_t i = 0; i < count; i++) {
        const ErrorPoint *p = &curve->items[i];
        double part = (p[1].position - p[0].position) / (p[2].position - p[0].position);
        offsets[i] = fabs(p[1].shift.at[k] - vec_between(p[0].shift, p[2].shift, part).at[k]);
        worst = offsets[i] > offsets[worst] ? i : worst;
    }
    double size = offsets[worst];
    if (size > SMALLEST_SPIKE &&
        size > SPIKE_DEVIATIONS * 1.4826 * median_in_place(offsets, count)) {
        run_note(run,
                 "%sThere is a spike of %.1f µm in e%c%c at %c = %.10g mm, going %c. Measure that "
                 "point again.",
                 prefix, size / UM, "xyz"[k], "xyz"[axis], AXIS_LETTERS[axis],
                 curve -> items[worst + 1].position, side);
    }
}

static void note_gap(Evaluation *run, const ErrorCurve *curve, int axis, char side,
                     const char *prefix)
{
    double *positions = NEW_ARRAY(run->arena, double, curve->count);
    for (size_t i = 0; i < curve->count; i++) {
        positions[i] = curve->items[i].position;
    }
    Gap gap = widest_gap(run->arena, positions, curve->count);
    if (gap.to - gap.from > 1.9 * gap.usual) {
        run_note(run,
                 "%sThere is a gap in the table from %c = %.10g to %.10g mm, going %c. The errors "
                 "are interpolated across it.",
                 prefix, AXIS_LETTERS[axis], gap.from, gap.to, side);
    }
}

static void note_flaws(Evaluation *run, const ErrorTable *table, int axis, const char *prefix)
{
    for (int side = 0; side < (table->one_way[axis] ? 1 : DIRECTIONS); side++) {
        const ErrorCurve *curve = &table->curves[axis][side];
        note_gap(run, curve, axis, "+-"[side], prefix);
        for (int k = 0; k < LINEAR_COUNT && curve->count >= FEWEST_FOR_SPIKES; k++) {
            note_spike(run, curve, axis, k, "+-"[side], prefix);
        }
    }
    if (table->one_way[axis]) {
        run_note(run, "%s%c was measured in one direction only, which serves for both.", prefix,
                 AXIS_LETTERS[axis]);
    }
}

void table_checks_add(Evaluation *run, const ErrorTable *table, const ErrorModel *model)
{
    Vec3 where;
    double largest = error_model_largest(run->arena, model, &where);
    run_estimate(run, "volume_max", (Estimate){largest, table->noise.volume});
    error_table_check_noise(run, "The table", table, largest);
    run_note(run, "The deviation is largest at X = %.10g, Y = %.10g, Z = %.10g mm.", where.x,
             where.y, where.z);
    add_ranges(run, table);
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        add_reversal(run, table, model, axis);
        note_flaws(run, table, axis, "");
    }
    if (setting_is(run->settings, "table_figures", "yes")) {
        error_figures_add(run, table, "");
    }
}

bool table_checks_compare(Evaluation *run, const ErrorModel *earlier, const ErrorTable *table,
                          const ErrorModel *actual, Error *error)
{
    ErrorTable change;
    if (!error_model_change(run->arena, earlier, actual, &change)) {
        return FAIL(error, setting_place(run->settings, "actual_table"),
                    "the two tables cover no common stretch of some axis; give both in machine "
                    "coordinates, over the same travel");
    }
    Geometry geometry = actual->geometry;
    geometry.ec0y = geometry.eb0z = geometry.ea0z = 0; /* the keys hold for both, and cancel */
    ErrorModel model = error_model_create(run->arena, &change, &geometry);
    Vec3 where;
    double largest = error_model_largest(run->arena, &model, &where);
    double noise = hypot(fmax(earlier->noise, 0), fmax(actual->noise, 0));
    run_estimate(run, "table_change", (Estimate){largest, noise > 0 ? noise : NAN});
    run_note(run, "The machine has changed most at X = %.10g, Y = %.10g, Z = %.10g mm.", where.x,
             where.y, where.z);
    if (earlier->has_angles != actual->has_angles) {
        run_caution(run, "Only one of the two tables has rotations. The other's count as 0, so "
                         "they show as a change.");
    }
    error_table_check_noise(run, "The actual table", table,
                            error_model_largest(run->arena, actual, &where));
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        note_flaws(run, table, axis, "In `actual_table`: ");
    }
    if (setting_is(run->settings, "table_figures", "yes")) {
        error_figures_add(run, &change, "Change of the ");
    }
    return true;
}
