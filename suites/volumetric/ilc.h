/* Iterative learning control: the command that brings the tool to a target, and the side from
 * which each axis should arrive. */
#pragma once

#include "engine/machine/error_cell.h"
#include "engine/nc/rewrite/mapping.h"

enum { MOST_ITERATIONS = 100 };

typedef struct {
    ErrorCells *cells;
    double gain;
    double enough; /* a remaining error below this ends the iteration */
} Ilc;

/* Q = Q + gain (T - actual(Q)), from `*command`, for the axes that are not `held`. `remaining`,
 * unless NULL, gets the error before each step and after the last. Returns the number of steps,
 * which is over MOST_ITERATIONS if it does not converge. */
size_t ilc_solve(const Ilc *ilc, Vec3 target, Sides sides, Axes held, Vec3 *command,
                 double *remaining);

/* The same with the sides chosen by the compensated move itself. */
bool ilc_aim(const Ilc *ilc, const Aim *aim, Shot *shot, Error *error);
