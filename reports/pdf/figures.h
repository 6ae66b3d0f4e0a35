/* The report's figures. gnuplot starts on all of them at once; the layout leaves room for each and
 * draws its caption, legend and axis titles; the plots are filled in at the end. */
#pragma once

#include "engine/record/record.h"
#include "reports/pdf/flow.h"

typedef struct Plots Plots;

Plots *plots_start(Arena *arena, const Record *record, double text_width, Error *error);

/* Call it for every test's figures and then its trends, in order. */
void plots_place(Plots *plots, Flow *flow, const Figures *figures);

bool plots_finish(Plots *plots, Canvas *canvas, Error *error);
