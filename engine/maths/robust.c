#include "engine/maths/robust.h"

#include "engine/maths/random.h"

#include <math.h>
#include <string.h>

enum { TRIALS = 24, MOST_SCORED = 200, ROUNDS = 4, DEVIATIONS = 5, POINTS_PER_PARAMETER = 4 };

typedef struct {
    const double *design;
    const double *observed;
    size_t count, size;
} Problem;

static double residual_of(const Problem *problem, const double *parameters, size_t row)
{
    double residual = problem->observed[row];
    for (size_t j = 0; j < problem->size; j++) {
        residual -= problem->design[row * problem->size + j] * parameters[j];
    }
    return residual;
}

static bool fit_rows(Arena *arena, const Problem *problem, const Indices *rows, Fit *fit)
{
    size_t size = problem->size;
    double *design = NEW_ARRAY(arena, double, rows->count *size);
    double *observed = NEW_ARRAY(arena, double, rows->count);
    for (size_t i = 0; i < rows->count; i++) {
        memcpy(design + i * size, problem->design + rows->items[i] * size, size * sizeof *design);
        observed[i] = problem->observed[rows->items[i]];
    }
    return fit_linear(arena, design, observed, rows->count, size, fit);
}

/* The standard deviation that the upper quartile of at most `most` residuals implies. The median
 * would be content with one of two crossing scan lines, or with the crests of a ripple. */
static double spread_of(const Problem *problem, const double *parameters, size_t most, double *work)
{
    size_t count = problem->count < most ? problem->count : most;
    for (size_t i = 0; i < count; i++) {
        work[i] = fabs(residual_of(problem, parameters, i * problem->count / count));
    }
    return select_rank(work, count, 3 * (count - 1) / 4) / 1.1503 *
           (1 + 5.0 / (double)(count - problem->size));
}

static const double *best_start(Arena *arena, const Problem *problem, const double *best,
                                double *work)
{
    Random random = random_seeded(problem->count);
    double least = spread_of(problem, best, MOST_SCORED, work);
    Indices rows = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        for (rows.count = 0; rows.count < problem->size + 1;) {
            LIST_PUSH(arena, &rows, random_bits(&random) % problem->count);
        }
        Fit fit;
        double spread = fit_rows(arena, problem, &rows, &fit)
                            ? spread_of(problem, fit.parameters, MOST_SCORED, work)
                            : INFINITY;
        best = spread < least ? fit.parameters : best;
        least = fmin(least, spread);
    }
    return best;
}

bool fit_robust(Arena *arena, const double *design, const double *observed, size_t count,
                size_t size, double least_limit, RobustFit *robust)
{
    const Problem problem = {design, observed, count, size};
    *robust = (RobustFit){.kept = NEW_ARRAY(arena, bool, count), .limit = INFINITY};
    memset(robust->kept, true, count);
    bool determined = fit_linear(arena, design, observed, count, size, &robust->fit);
    if (!determined || count < POINTS_PER_PARAMETER * size) {
        return determined;
    }
    double *work = NEW_ARRAY(arena, double, count);
    const double *parameters = best_start(arena, &problem, robust->fit.parameters, work);
    Indices rows = {0};
    for (size_t round = 0, before = SIZE_MAX;
         round < ROUNDS && determined && robust->rejected != before; round++) {
        before = round ? robust->rejected : SIZE_MAX;
        robust->limit =
            fmax(DEVIATIONS * spread_of(&problem, parameters, count, work), least_limit);
        rows.count = 0;
        for (size_t i = 0; i < count; i++) {
            robust->kept[i] = fabs(residual_of(&problem, parameters, i)) <= robust->limit;
            if (robust->kept[i]) {
                LIST_PUSH(arena, &rows, i);
            }
        }
        robust->rejected = count - rows.count;
        determined = fit_rows(arena, &problem, &rows, &robust->fit);
        parameters = robust->fit.parameters;
    }
    return determined;
}
