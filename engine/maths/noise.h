/* The noise of readings that were taken once. A guideway or a table is smooth, so what a low
 * polynomial leaves of a few neighbours is noise. A real kink counts too, which is the safe side.
 * Each gives NaN where the readings are too few to tell. */
#pragma once

#include "engine/maths/extremes.h"
#include "engine/maths/shapes.h"

/* Squares and their degrees of freedom, to be pooled. A zeroed one is empty. */
typedef struct {
    double squares;
    double freedom;
} Scatter;

/* Adds that of z about cubics in x, through points that follow each other. */
void scatter_add_along(Scatter *scatter, Points points);

/* Adds that of z about quadratics in x and y. */
void scatter_add_over(Scatter *scatter, Points points);

Noise scatter_noise(Scatter scatter);

/* The noise, or else what rounding to the instrument's division gives, as the values show it, if
 * that is more. Averaging does not lessen that. `unit` is the size of the unit that they were
 * written in. */
Noise noise_with_rounding(Noise noise, const double *values, size_t count, double unit);
