#include "suites/rotary/suspects.h"

#include "engine/base/units.h"
#include "engine/maths/span.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LEVELS = 24,
    OTHER_COLUMNS = 9,
    MOST_COLUMNS = SPHERE_PARAMETERS + OTHER_COLUMNS + MOST_AXES * (ERRORS_PER_AXIS + MOST_LEVELS),
    FEWEST_SPARE = 3
};

/* A cause stands out from this many standard deviations of chance. */
#define STANDS_OUT 2.3
/* What is left of a perfect fit is rounding. */
#define NOTHING_LEFT (2 * NM)

/* The fit's own columns, and then those of a suspect that add something. */
typedef struct {
    Arena *arena;
    const RotaryTable *table;
    const Postures *postures;
    Span span;
    Numbers columns;
    Vec3 *motions; /* of each centre, for the next column */
} Inquiry;

static void add_column(Inquiry *inquiry, const double *values, size_t stride)
{
    bool is_new = span_add(&inquiry->span, values, stride);
    for (size_t i = 0; is_new && i < inquiry->span.length; i++) {
        LIST_PUSH(inquiry->arena, &inquiry->columns, values[i * stride]);
    }
}

static void add_motions(Inquiry *inquiry)
{
    double *values = NEW_ARRAY(inquiry->arena, double, inquiry->span.length);
    for (size_t i = 0; i < inquiry->span.length; i++) {
        values[i] = inquiry->motions[i / 3].at[i % 3];
    }
    add_column(inquiry, values, 1);
    memset(inquiry->motions, 0, inquiry->postures->count * sizeof(Vec3));
}

static void suspect_drift(Inquiry *inquiry)
{
    for (size_t i = 0; i < 3; i++) {
        for (size_t p = 0; p < inquiry->postures->count; p++) {
            inquiry->motions[p].at[i] = (double)p - (double)(inquiry->postures->count - 1) / 2;
        }
        add_motions(inquiry);
    }
}

static Vec3 strained(Vec3 vector, const size_t pair[2])
{
    Vec3 change = vec3(0, 0, 0);
    change.at[pair[0]] = URAD * vector.at[pair[1]];
    change.at[pair[1]] = URAD * vector.at[pair[0]];
    return change;
}

/* Three scales and three angles. The axes are wanted as the linear axes see them, so what such an
 * error does to the axes themselves is no part of it. */
static void suspect_linear_axes(Inquiry *inquiry)
{
    static const size_t pairs[][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {2, 0}};
    const RotaryTable *table = inquiry->table;
    Vec3 origin = axis_point(&table->axes[0]);
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        RotaryTable seen = *table;
        for (TableAxis *axis = seen.axes; axis < seen.axes + seen.count; axis++) {
            Vec3 shift = strained(vec_sub(axis_point(axis), origin), pairs[i]);
            Vec3 turn = strained(rotation_z(0).rows[axis->along], pairs[i]);
            axis->errors[0] += shift.at[error_goes_with(axis, 0)];
            axis->errors[1] += shift.at[error_goes_with(axis, 1)];
            axis->errors[SHIFTS_PER_AXIS] -= turn.at[error_goes_with(axis, 1)];
            axis->errors[SHIFTS_PER_AXIS + 1] += turn.at[error_goes_with(axis, 0)];
        }
        for (size_t p = 0; p < inquiry->postures->count; p++) {
            const double *angles = inquiry->postures->items[p].angles;
            Vec3 centre = table_centre_at(table, angles);
            inquiry->motions[p] =
                vec_sub(vec_add(centre, strained(vec_sub(centre, origin), pairs[i])),
                        table_centre_at(&seen, angles));
        }
        add_motions(inquiry);
    }
}

/* Each angle of an axis has an error of its own, except the one nearest to 0, by which the axes are
 * defined. Of many angles, neighbours share one. */
static void suspect_angles_of(Inquiry *inquiry, size_t axis)
{
    const Postures *postures = inquiry->postures;
    long *levels = NEW_ARRAY(inquiry->arena, long, postures->count);
    long zero = MOST_LEVELS;
    for (size_t p = 0; p < postures->count; p++) {
        levels[p] =
            lround(remainder(postures->items[p].angles[axis], 2 * PI) / (2 * PI) * MOST_LEVELS);
        zero = labs(levels[p]) < labs(zero) ? levels[p] : zero;
    }
    for (long level = 1; level < MOST_LEVELS; level++) {
        for (size_t p = 0; p < postures->count; p++) {
            const double *angles = postures->items[p].angles;
            double moved[MOST_AXES] = {angles[0], angles[1]};
            moved[axis] += (levels[p] - zero + MOST_LEVELS) % MOST_LEVELS == level ? URAD : 0;
            inquiry->motions[p] = vec_sub(table_centre_at(inquiry->table, moved),
                                          table_centre_at(inquiry->table, angles));
        }
        add_motions(inquiry);
    }
}

static void suspect_angles(Inquiry *inquiry)
{
    for (size_t axis = 0; axis < inquiry->table->count; axis++) {
        suspect_angles_of(inquiry, axis);
    }
}

static void suspect_all(Inquiry *inquiry)
{
    suspect_drift(inquiry);
    suspect_linear_axes(inquiry);
    suspect_angles(inquiry);
}

static const struct {
    void (*add)(Inquiry *);
    const char *cause, *remedy;
} SUSPECTS[] = {
    {suspect_drift, "a steady drift",
     "Warm the machine up, check that the sphere is tight, and measure again"},
    {suspect_linear_axes, "errors of scale and squareness in the linear axes",
     "Measure and compensate the linear axes first, and then locate the rotary ones again"},
    {suspect_angles, "errors in the table's angles",
     "Measure the positioning of the rotary axes, compensate it, and locate them again"},
    {suspect_all, "drift and errors of the linear axes and of the angles together",
     "Warm the machine up, measure the positioning of every axis, and locate the rotary ones "
     "again"},
};

static bool fit_with(Inquiry *inquiry, const Fit *fit, size_t suspect, Fit *wider)
{
    inquiry->span.rank = inquiry->columns.count = 0;
    for (size_t k = 0; k < fit->size; k++) {
        add_column(inquiry, fit->design + k, fit->size);
    }
    SUSPECTS[suspect].add(inquiry);
    size_t size = inquiry->span.rank;
    double *design = NEW_ARRAY(inquiry->arena, double, fit->count *size);
    for (size_t i = 0; i < fit->count * size; i++) {
        design[i] = inquiry->columns.items[i % size * fit->count + i / size];
    }
    return size > fit->size && size + FEWEST_SPARE <= fit->count &&
           fit_linear(inquiry->arena, design, fit->residuals, fit->count, size, wider);
}

/* The F test, in standard deviations, by Paulson's approximation. */
static double clearness(const Fit *fit, const Fit *wider)
{
    double added = (double)(wider->size - fit->size);
    double f = (double)fit->count * (fit->rms * fit->rms - wider->rms * wider->rms) / added /
               wider->variance;
    double a = 2 / (9 * added);
    double b = 2 / (9 * (double)(wider->count - wider->size));
    return ((1 - b) * cbrt(f) - (1 - a)) / sqrt(b * cbrt(f) * cbrt(f) + a);
}

/* Bayes' information criterion, which prefers the simpler of two causes. */
static double criterion_of(const Fit *fit)
{
    return 2 * (double)fit->count * log(fit->rms) + (double)fit->size * log((double)fit->count);
}

/* A probe finds a centre better in some directions than in others. This account has only the
 * variances, and each rests mostly on one or two of the three directions. */
static void allow_for_directions(Arena *arena, Fit *fit)
{
    const double **weights = NEW_ARRAY(arena, const double *, fit->size);
    double squares[3] = {0};
    double spare[3] = {0};
    for (size_t k = 0; k < fit->size; k++) {
        weights[k] = fit_weights_at(arena, fit, k);
    }
    for (size_t i = 0; i < fit->count; i++) {
        squares[i % 3] += fit->residuals[i] * fit->residuals[i];
        spare[i % 3]++;
        for (size_t k = 0; k < fit->size; k++) {
            spare[i % 3] -= weights[k][i] * fit->design[i * fit->size + k];
        }
    }
    double *matrix =
        covariance_add(arena, &fit->covariance, 2 * (double)(fit->count - fit->size) / 3);
    for (size_t i = 0; i < fit->count * fit->size; i++) {
        size_t row = i / fit->size;
        size_t k = i % fit->size;
        matrix[k * (fit->size + 1)] +=
            squares[row % 3] / fmax(spare[row % 3], 1) * weights[k][row] * weights[k][row];
    }
}

Suspicion suspects_weigh(Arena *arena, const RotaryTable *table, const Postures *postures, Fit *fit)
{
    Inquiry inquiry = {arena, table, postures, span_create(arena, fit->count, MOST_COLUMNS),
                       .motions = NEW_ARRAY(arena, Vec3, postures->count)};
    Suspicion suspicion = {0};
    Fit best = *fit;
    for (size_t i = 0; i < COUNT_OF(SUSPECTS) && fit->rms > NOTHING_LEFT; i++) {
        Fit wider;
        if (fit_with(&inquiry, fit, i, &wider) && clearness(fit, &wider) > STANDS_OUT &&
            (!suspicion.cause || criterion_of(&wider) < criterion_of(&best))) {
            best = wider;
            suspicion =
                (Suspicion){.cause = SUSPECTS[i].cause, SUSPECTS[i].remedy, sqrt(3) * wider.rms};
        }
    }
    allow_for_directions(arena, fit);
    for (size_t k = SPHERE_PARAMETERS; k < fit->size; k++) {
        Estimate moved = suspicion.cause ? fit_estimate(&best, k) : (Estimate){0, 0};
        suspicion.uncertainties[k - SPHERE_PARAMETERS] =
            fmax(fit_estimate(fit, k).uncertainty, fabs(moved.value) + moved.uncertainty);
    }
    return suspicion;
}
