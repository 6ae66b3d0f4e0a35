#include "engine/maths/fit.h"

#include <cminpack.h>
#include <lapacke.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#define WORST_CONDITION 1e12
#define TOLERANCE 1e-14
enum { MOST_EVALUATIONS = 1000 };

/* The singular value decomposition U S V' of a design whose columns were scaled to unit length. */
typedef struct {
    double *u; /* column by column */
    double *singular;
    double *vt;
    double *lengths;
} Decomposition;

static bool solvable(size_t count, size_t size)
{
    return size > 0 && count >= size && count <= INT_MAX / size;
}

static bool scale_columns(const Fit *fit, const Decomposition *svd)
{
    for (size_t j = 0; j < fit->size; j++) {
        double *column = svd->u + j * fit->count;
        double squares = 0;
        for (size_t i = 0; i < fit->count; i++) {
            squares += column[i] * column[i];
        }
        svd->lengths[j] = sqrt(squares);
        if (!isnormal(svd->lengths[j])) {
            return false;
        }
        for (size_t i = 0; i < fit->count; i++) {
            column[i] /= svd->lengths[j];
        }
    }
    return true;
}

/* Element (j, k) of V S^-1, back in the parameters' own units. */
static double inverse_factor(const Fit *fit, const Decomposition *svd, size_t j, size_t k)
{
    return svd->vt[k + j * fit->size] / svd->singular[k] / svd->lengths[j];
}

/* Decomposes `columns` in place, and gives the fit its cofactors and condition. */
static bool decompose(Arena *scratch, double *columns, Fit *fit, Decomposition *svd)
{
    size_t n = fit->size;
    *svd = (Decomposition){columns, NEW_ARRAY(scratch, double, n), NEW_ARRAY(scratch, double, n *n),
                           NEW_ARRAY(scratch, double, n)};
    int rows = (int)fit->count;
    if (!scale_columns(fit, svd) ||
        LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'O', 'S', rows, (int)n, columns, rows, svd->singular, NULL,
                       1, svd->vt, (int)n, NEW_ARRAY(scratch, double, n)) != 0) {
        return false;
    }
    fit->condition = svd->singular[0] / svd->singular[n - 1];
    if (!(fit->condition < WORST_CONDITION)) {
        return false;
    }
    double *factor = NEW_ARRAY(scratch, double, n *n);
    for (size_t i = 0; i < n * n; i++) {
        factor[i] = inverse_factor(fit, svd, i / n, i % n);
    }
    for (size_t i = 0; i < n * n; i++) {
        for (size_t k = 0; k < n; k++) {
            fit->cofactors[i] += factor[i / n * n + k] * factor[i % n * n + k];
        }
    }
    return true;
}

static Fit empty_fit(Arena *arena, size_t count, size_t size)
{
    return (Fit){.count = count,
                 .size = size,
                 .parameters = NEW_ARRAY(arena, double, size),
                 .cofactors = NEW_ARRAY(arena, double, size *size),
                 .residuals = NEW_ARRAY(arena, double, count),
                 .covariance = {.size = size},
                 .variance = NAN,
                 .rms = NAN,
                 .condition = INFINITY};
}

static bool summarise(Arena *arena, Fit *fit)
{
    double squares = 0;
    for (size_t i = 0; i < fit->count; i++) {
        squares += fit->residuals[i] * fit->residuals[i];
    }
    fit->rms = sqrt(squares / (double)fit->count);
    fit->variance = fit->count > fit->size ? squares / (double)(fit->count - fit->size) : NAN;
    double *matrix = covariance_add(arena, &fit->covariance, (double)(fit->count - fit->size));
    for (size_t i = 0; i < fit->size * fit->size; i++) {
        matrix[i] = fit->variance * fit->cofactors[i];
    }
    return isfinite(squares);
}

static void copy_columns(const Fit *fit, double *columns)
{
    for (size_t i = 0; i < fit->count; i++) {
        for (size_t j = 0; j < fit->size; j++) {
            columns[j * fit->count + i] = fit->design[i * fit->size + j];
        }
    }
}

static void solve(Fit *fit, const Decomposition *svd, const double *observed)
{
    memcpy(fit->residuals, observed, fit->count * sizeof *observed);
    for (size_t k = 0; k < fit->size; k++) {
        const double *u = svd->u + k * fit->count;
        double share = 0;
        for (size_t i = 0; i < fit->count; i++) {
            share += u[i] * fit->residuals[i];
        }
        for (size_t i = 0; i < fit->count; i++) {
            fit->residuals[i] -= share * u[i];
        }
        for (size_t j = 0; j < fit->size; j++) {
            fit->parameters[j] += share * inverse_factor(fit, svd, j, k);
        }
    }
}

bool fit_linear(Arena *arena, const double *design, const double *observed, size_t count,
                size_t size, Fit *fit)
{
    *fit = empty_fit(arena, count, size);
    fit->design = design;
    if (!solvable(count, size)) {
        return false;
    }
    Arena *scratch = arena_create();
    double *columns = NEW_ARRAY(scratch, double, count *size);
    copy_columns(fit, columns);
    Decomposition svd;
    bool determined = decompose(scratch, columns, fit, &svd);
    if (determined) {
        solve(fit, &svd, observed);
    }
    arena_destroy(scratch);
    return determined && summarise(arena, fit);
}

bool fit_line(Arena *arena, const double *x, const double *y, size_t count, Fit *fit)
{
    double *design = NEW_ARRAY(arena, double, 2 * count);
    for (size_t i = 0; i < count; i++) {
        design[2 * i] = 1;
        design[2 * i + 1] = x[i];
    }
    return fit_linear(arena, design, y, count, 2, fit);
}

/* The solver asks for the Jacobian where it has just had the residuals, and a model gives both. */
typedef struct {
    const Model *model;
    double *design;
    double *at; /* the parameters that it belongs to */
} Evaluation;

/* `residuals` may be NULL, and then a design that is up to date is kept. */
static void evaluate_at(const Evaluation *evaluation, const double *parameters, double *residuals)
{
    const Model *model = evaluation->model;
    size_t bytes = model->size * sizeof *parameters;
    if (!residuals && memcmp(evaluation->at, parameters, bytes) == 0) {
        return;
    }
    memcpy(evaluation->at, parameters, bytes);
    memset(evaluation->design, 0, model->count * bytes);
    for (size_t i = 0; i < model->count; i++) {
        double residual =
            model->residual(model->data, i, parameters, evaluation->design + i * model->size);
        if (residuals) {
            /* A huge residual turns the solver back from a step that overflowed. */
            residuals[i] = isfinite(residual) ? residual : 1e150;
        }
    }
}

/* cminpack asks for the residuals (flag 1) or for their Jacobian, column by column (flag 2). */
static int evaluate(void *context, int m, int n, const double *parameters, double *residuals,
                    double *jacobian, int stride, int flag)
{
    const Evaluation *evaluation = context;
    evaluate_at(evaluation, parameters, flag == 1 ? residuals : NULL);
    for (size_t i = 0; flag == 2 && i < (size_t)m; i++) {
        for (size_t j = 0; j < (size_t)n; j++) {
            jacobian[j * (size_t)stride + i] = -evaluation->design[i * (size_t)n + j];
        }
    }
    return 0;
}

bool fit_nonlinear(Arena *arena, const Model *model, const double *start, Fit *fit)
{
    *fit = empty_fit(arena, model->count, model->size);
    if (!solvable(model->count, model->size)) {
        return false;
    }
    memcpy(fit->parameters, start, model->size * sizeof *start);
    Arena *scratch = arena_create();
    size_t size = model->size;
    int m = (int)model->count;
    int n = (int)size;
    Evaluation evaluation = {model, NEW_ARRAY(arena, double, model->count *size),
                             NEW_ARRAY(scratch, double, size)};
    double *jacobian = NEW_ARRAY(scratch, double, model->count *size);
    double *work = NEW_ARRAY(scratch, double, 5 * size + model->count);
    int evaluations[2];
    double tolerance = fmax(model->tolerance, TOLERANCE);
    int outcome = lmder(evaluate, &evaluation, m, n, fit->parameters, fit->residuals, jacobian, m,
                        tolerance, tolerance, 0, MOST_EVALUATIONS, work, 1, 1.0, 0, &evaluations[0],
                        &evaluations[1], NEW_ARRAY(scratch, int, size), work + size,
                        work + 2 * size, work + 3 * size, work + 4 * size, work + 5 * size);
    evaluate_at(&evaluation, fit->parameters, NULL);
    fit->design = evaluation.design;
    copy_columns(fit, jacobian);
    Decomposition svd;
    bool converged = outcome > 0 && outcome != 5; /* 5: out of evaluations */
    bool determined = converged && decompose(scratch, jacobian, fit, &svd);
    arena_destroy(scratch);
    return summarise(arena, fit) && determined;
}

double fit_standard_deviation(const Fit *fit, size_t parameter)
{
    return sqrt(fit->variance * fit->cofactors[parameter * (fit->size + 1)]);
}

Estimate fit_estimate(const Fit *fit, size_t parameter)
{
    return (Estimate){fit->parameters[parameter],
                      covariance_uncertainty_at(&fit->covariance, parameter)};
}

double fit_uncertainty_of(const Fit *fit, const double *gradient)
{
    return covariance_uncertainty(&fit->covariance, gradient);
}

double *fit_weights(Arena *arena, const Fit *fit, const double *gradient)
{
    double *weights = NEW_ARRAY(arena, double, fit->count);
    for (size_t j = 0; j < fit->size; j++) {
        double share = 0;
        for (size_t k = 0; k < fit->size; k++) {
            share += fit->cofactors[j * fit->size + k] * gradient[k];
        }
        for (size_t i = 0; i < fit->count; i++) {
            weights[i] += share * fit->design[i * fit->size + j];
        }
    }
    return weights;
}

double *fit_weights_at(Arena *arena, const Fit *fit, size_t parameter)
{
    double *gradient = NEW_ARRAY(arena, double, fit->size);
    gradient[parameter] = 1;
    return fit_weights(arena, fit, gradient);
}
