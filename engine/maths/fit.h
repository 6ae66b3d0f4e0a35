/* Linear and nonlinear least squares, with the covariance of the parameters. */
#pragma once

#include "engine/maths/covariance.h"

typedef struct {
    size_t count; /* of observations */
    size_t size;  /* number of parameters */
    double *parameters;
    const double *design; /* J, a row for each observation; of a linear fit, the caller's own */
    double *cofactors;    /* (J'J)^-1, size by size */
    Covariance
        covariance;    /* for independent errors, until engine/maths/correlated.h knows better */
    double *residuals; /* observed minus model */
    double variance;   /* of one observation; NaN with no degree of freedom left */
    double rms;        /* root of the mean squared residual */
    double condition;  /* of the design with its columns scaled to unit length */
} Fit;

/* Fits observed = design * parameters. `design` has a row per observation. False if the data do
 * not determine every parameter. */
bool fit_linear(Arena *arena, const double *design, const double *observed, size_t count,
                size_t size, Fit *fit);

/* Parameters 0 and 1 are the value at x = 0 and the slope. */
bool fit_line(Arena *arena, const double *x, const double *y, size_t count, Fit *fit);

typedef struct {
    size_t count;
    size_t size;
    const void *data;
    /* Returns observed minus model for one observation. Fills `gradient`, which arrives zeroed,
     * with the derivatives of the model by each parameter. Each pass starts at index 0. */
    double (*residual)(const void *data, size_t index, const double *parameters, double *gradient);
    double tolerance; /* the relative change at which the solver stops; 0 for the last digits */
} Model;

/* Levenberg-Marquardt from `start`. False if it does not converge or the result is undetermined. */
bool fit_nonlinear(Arena *arena, const Model *model, const double *start, Fit *fit);

/* As if the errors were independent. */
double fit_standard_deviation(const Fit *fit, size_t parameter);
Estimate fit_estimate(const Fit *fit, size_t parameter);

/* The expanded uncertainty of a function of the parameters, given its gradient. */
double fit_uncertainty_of(const Fit *fit, const double *gradient);

/* The weight that each observation has in that function. */
NEVER_NULL double *fit_weights(Arena *arena, const Fit *fit, const double *gradient);
NEVER_NULL double *fit_weights_at(Arena *arena, const Fit *fit, size_t parameter);
