/* Uncertainties that hold where neighbouring readings err alike: a log that wanders, a rough or a
 * wavy surface. Values stay those of ordinary least squares. The rules are in
 * docs/uncertainty-rules.md. */
#pragma once

#include "engine/maths/fit.h"
#include "engine/maths/plane.h"
#include "engine/maths/scan.h"

/* What a fit left of readings that follow each other, in time or along a trace. */
typedef struct {
    const double *values; /* NaN for a reading that was not used */
    size_t count;
    size_t fitted;    /* the number of parameters */
    Indices restarts; /* the rising places at which a series begins that is unrelated to the last */
} Residuals;

static inline Residuals fit_residuals(const Fit *fit)
{
    return (Residuals){.values = fit->residuals, .count = fit->count, .fitted = fit->size};
}

/* The covariance of `size` estimates, each of which has the weights[k][i] on the readings. */
Covariance series_covariance(Arena *arena, const Residuals *residuals, const double *const *weights,
                             size_t size);

/* Gives a fit that covariance, for observations that are in order. */
void fit_as_series(Arena *arena, Fit *fit, Indices restarts);

/* By how much a richer model of the same readings lowers the Bayesian information criterion of the
 * whitened residuals. No noise counts as less than `least_noise`, so that rounding cannot decide.
 */
double series_gain(const Residuals *simple, const Residuals *rich, double least_noise);

/* How many of the readings are worth one independent one, in a mean. It is 1 unless they clearly
 * correlate. */
double series_redundancy(const Residuals *residuals);

typedef struct {
    HeightPlane plane;
    Covariance covariance; /* of its height at the centroid, and its slopes in x and y */
} SurfaceFit;

/* The least-squares plane through the scan's points that have a z within +/- `limit`. */
SurfaceFit surface_fit(Arena *arena, const ScanLines *scan, double limit);
