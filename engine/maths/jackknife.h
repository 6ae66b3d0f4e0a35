/* The uncertainty of a fit whose readings err alike within blocks, from leaving out each in turn.
 */
#pragma once

#include "engine/maths/fit.h"

/* Adds that account to the fit's covariance. `blocks` numbers each observation's block, below
 * `count`. Adds nothing if the fit cannot do without one of them. */
void fit_add_jackknife(Arena *arena, Fit *fit, const size_t *blocks, size_t count);
