#include "suites/rotary/locate.h"

#include "engine/base/text.h"
#include "engine/base/units.h"
#include "suites/rotary/postures.h"

enum { MOST_ROUNDS = 30 };

#define NUDGE 1e-4
#define SETTLED 1e-9
/* An error is determined if noise reaches it, or a point that is this far along the axis, at most
 * so many times enlarged. */
#define ARM 100.0
#define MOST_AMPLIFIED 50.0
/* The centres follow the axes if they are this near them, and clearly nearer than with another
 * sense. */
#define WORST_FIT 1.0
#define CLEARLY 3.0

static double *parameter_of(RotaryTable *table, size_t free, size_t which)
{
    size_t error = which - SPHERE_PARAMETERS;
    return which < SPHERE_PARAMETERS ? &table->sphere.at[which]
                                     : &table->axes[error / free].errors[error % free];
}

static bool step(Arena *arena, const RotaryTable *table, const Postures *postures, size_t free,
                 Fit *fit)
{
    size_t size = SPHERE_PARAMETERS + table->count * free;
    double *design = NEW_ARRAY(arena, double, 3 * postures->count * size);
    double *misses = NEW_ARRAY(arena, double, 3 * postures->count);
    for (size_t p = 0; p < postures->count; p++) {
        const Posture *posture = &postures->items[p];
        Vec3 miss = vec_sub(posture->centre, table_centre_at(table, posture->angles));
        for (size_t k = 0; k < size; k++) {
            RotaryTable sides[2] = {*table, *table};
            *parameter_of(&sides[0], free, k) -= NUDGE;
            *parameter_of(&sides[1], free, k) += NUDGE;
            Vec3 change = vec_sub(table_centre_at(&sides[1], posture->angles),
                                  table_centre_at(&sides[0], posture->angles));
            for (size_t i = 0; i < 3; i++) {
                design[(3 * p + i) * size + k] = change.at[i] / (2 * NUDGE);
                misses[3 * p + i] = miss.at[i];
            }
        }
    }
    return fit_linear(arena, design, misses, 3 * postures->count, size, fit);
}

/* Moves the sphere, and the first `free` errors of each axis, to their least-squares values, by
 * Gauss-Newton. Without the tilts the problem is linear, and one step solves it. */
static bool table_fit(Arena *arena, RotaryTable *table, const Postures *postures, size_t free,
                      Fit *fit)
{
    for (int round = 0; round < MOST_ROUNDS && step(arena, table, postures, free, fit); round++) {
        double largest = 0;
        for (size_t k = 0; k < fit->size; k++) {
            *parameter_of(table, free, k) += fit->parameters[k];
            largest = fmax(largest, fabs(fit->parameters[k]));
        }
        if (free <= SHIFTS_PER_AXIS || largest < SETTLED + 1e-6 * fit->rms) {
            return true;
        }
    }
    return false;
}

Vec3 *table_misses(Arena *arena, RotaryTable table, const Postures *postures)
{
    Fit fit;
    Vec3 *misses = NEW_ARRAY(arena, Vec3, postures->count);
    table_fit(arena, &table, postures, 0, &fit);
    for (size_t i = 0; i < postures->count; i++) {
        misses[i] =
            vec_sub(postures->items[i].centre, table_centre_at(&table, postures->items[i].angles));
    }
    return misses;
}

/* Up to three. */
static size_t different_angles(const Postures *postures, size_t axis)
{
    double seen[3];
    size_t count = 0;
    for (size_t p = 0; p < postures->count && count < COUNT_OF(seen); p++) {
        size_t known = 0;
        while (known < count && !angles_agree(seen[known], postures->items[p].angles[axis])) {
            known++;
        }
        seen[count] = postures->items[p].angles[axis];
        count += known == count;
    }
    return count;
}

static bool check_postures(const RotaryTable *table, const Postures *postures, Error *error)
{
    for (size_t i = 0; i < table->count; i++) {
        bool is_carrier = i + 1 < table->count;
        size_t angles = different_angles(postures, i);
        if (is_carrier && angles < 2) {
            return FAIL(
                error, NOWHERE,
                "the table never tilts, so %c cannot be located; probe the same turns at two or "
                "more angles of %c, 30° or more apart, or set `kinematics = table-c` for C alone",
                axis_letter(&table->axes[i]), axis_letter(&table->axes[i]));
        }
        if (!is_carrier && angles < 3) {
            return FAIL(error, NOWHERE,
                        "%c has only %zu angle%s, so it cannot be located; probe at three or more, "
                        "spread over its travel",
                        axis_letter(&table->axes[i]), angles, text_plural(angles));
        }
    }
    double farthest = 0;
    for (size_t p = 0; p < postures->count; p++) {
        farthest =
            fmax(farthest, vec_distance(postures->items[p].centre, postures->items[0].centre));
    }
    if (farthest < WORST_FIT) {
        return FAIL(error, NOWHERE,
                    "the sphere hardly moves as the table turns; switch tool-centre-point control "
                    "off, log machine coordinates, and fix the sphere well away from the axes");
    }
    return 3 * postures->count > SPHERE_PARAMETERS + table->count * ERRORS_PER_AXIS ||
           FAIL(error, NOWHERE,
                "%zu postures are too few for two axes; probe three or more turns at each of two "
                "or more tilts",
                postures->count);
}

static bool refuse_open(const TableAxis *axis, Error *error)
{
    return FAIL(
        error, NOWHERE,
        "these postures do not determine %c; use three or more of its angles, spread over 90° or "
        "more (30° for a tilt) and not only 180° apart, and fix the sphere 50 mm or more from it",
        axis_letter(axis));
}

static bool check_determined(const RotaryTable *table, const Fit *fit, Error *error)
{
    double worst = 0;
    size_t axis = 0;
    for (size_t k = 0; k < table->count * ERRORS_PER_AXIS; k++) {
        double amplified = sqrt(fit->cofactors[(SPHERE_PARAMETERS + k) * (fit->size + 1)]) *
                           (k % ERRORS_PER_AXIS < SHIFTS_PER_AXIS ? 1 : ARM);
        axis = amplified > worst ? k / ERRORS_PER_AXIS : axis;
        worst = fmax(worst, amplified);
    }
    return worst < MOST_AMPLIFIED || refuse_open(&table->axes[axis], error);
}

/* Sets the senses, and the shifts, that fit best. If other senses fit nearly as well, it returns an
 * axis that differs in them. */
static const TableAxis *choose_senses(Arena *arena, RotaryTable *table, const Postures *postures)
{
    RotaryTable tried[1 << MOST_AXES];
    double misfits[1 << MOST_AXES] = {0};
    size_t best = 0;
    for (size_t senses = 0; senses < (size_t)1 << table->count; senses++) {
        Fit fit;
        tried[senses] = *table;
        for (size_t i = 0; i < table->count; i++) {
            tried[senses].axes[i].sense = senses >> i & 1 ? -1 : 1;
        }
        misfits[senses] =
            table_fit(arena, &tried[senses], postures, SHIFTS_PER_AXIS, &fit) ? fit.rms : INFINITY;
        best = misfits[senses] < misfits[best] ? senses : best;
    }
    *table = tried[best];
    for (size_t other = 0; other < (size_t)1 << table->count; other++) {
        if (other != best && !(misfits[other] > CLEARLY * misfits[best] + 1 * UM)) {
            return &table->axes[(other ^ best) & 1 ? 0 : 1];
        }
    }
    return NULL;
}

bool table_locate(Arena *arena, RotaryTable *table, const Postures *postures, Fit *fit,
                  Error *error)
{
    if (!check_postures(table, postures, error)) {
        return false;
    }
    const TableAxis *unsure = choose_senses(arena, table, postures);
    Fit first;
    if (!step(arena, table, postures, ERRORS_PER_AXIS, &first)) {
        return refuse_open(&table->axes[table->count - 1], error);
    }
    if (first.rms < WORST_FIT && !check_determined(table, &first, error)) {
        return false;
    }
    if (!table_fit(arena, table, postures, ERRORS_PER_AXIS, fit) || fit->rms > WORST_FIT ||
        (unsure && first.rms > WORST_FIT)) {
        size_t worst = 0;
        for (size_t i = 0; i < first.count; i++) {
            worst = fabs(first.residuals[i]) > fabs(first.residuals[worst]) ? i : worst;
        }
        return FAIL(
            error, postures->items[worst / 3].place,
            "the centres do not follow these axes, and that of %s misses them most, by %.3g mm; "
            "check its angles, `kinematics`, the units, and that the sphere stayed fixed",
            posture_name(arena, table, &postures->items[worst / 3]), fabs(first.residuals[worst]));
    }
    return !unsure || refuse_open(unsure, error);
}
