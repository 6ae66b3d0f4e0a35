/* The report's figures. gnuplot starts on all of them at once; the layout leaves room for each and
 * draws its caption, legend and axis titles; the plots are filled in at the end. */
#pragma once

#include "engine/record/record.h"
#include "reports/pdf/flow.h"
#include "reports/plot/gnuplot.h"

typedef struct Plots Plots;

Plots *plots_create(Arena *arena, double text_width);
void plots_plan(Plots *plots, const Figures *figures);

/* Sets gnuplot to work on all that are planned. */
bool plots_start(Plots *plots, Gnuplot *gnuplot, Error *error);

/* Call it for the same lists as plots_plan, in the same order. */
void plots_place(Plots *plots, Flow *flow, const Figures *figures);

/* Plots that were not started stay empty. No text may follow, as the fonts are embedded while
 * gnuplot is still drawing. */
bool plots_finish(Plots *plots, Canvas *canvas, Error *error);
