/* The figures of the cubic test, and its table of sensitivities. */
#pragma once

#include "suites/cubic/inputs.h"

void cubic_draw_map(Evaluation *run, const Surface *surface, const double heights[ZONES]);

/* `predicted` may be NULL. */
void cubic_draw_heights(Evaluation *run, const double heights[ZONES], const double *predicted,
                        double tool_effect);
void cubic_show_sensitivities(Evaluation *run, const Cutting *cutting, const Piece *piece);
