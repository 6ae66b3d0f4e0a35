/* One gnuplot process that draws a whole report's plots while the text is being laid out. */
#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

/* The name by which a script selects terminal.lua. */
#define GNUPLOT_TERMINAL "/dev/fd/3"

typedef struct Gnuplot Gnuplot;

/* The process is ended when the arena is destroyed, at the latest. */
Gnuplot *gnuplot_start(Arena *arena, const Text *script, Error *error);

/* Everything that the terminal printed. NULL if gnuplot failed, or was silent for longer than
 * AXISCERT_PLOT_TIMEOUT seconds (15 by default). */
Text *gnuplot_finish(Gnuplot *gnuplot, Error *error);
