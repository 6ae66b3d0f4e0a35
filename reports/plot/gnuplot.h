/* A gnuplot process that draws a report's plots while the text is being laid out. Since starting it
 * takes longer than drawing, it may be started early and serve one report after another. */
#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

/* The name by which a script selects terminal.lua. */
#define GNUPLOT_TERMINAL "/dev/fd/3"

/* The line that a script prints last. */
#define GNUPLOT_FINISHED "finished"

typedef struct Gnuplot Gnuplot;

/* Starts nothing yet. The process is ended when the arena is destroyed, at the latest. */
NEVER_NULL Gnuplot *gnuplot_create(Arena *arena);

/* Starts the process unless it is running. A failure shows only when something is drawn. */
void gnuplot_warm_up(Gnuplot *gnuplot);

/* Starts on a script. If `arena` ends before the script is finished, so does the process. */
bool gnuplot_draw(Gnuplot *gnuplot, Arena *arena, const Text *script, Error *error);

/* Everything that the terminal printed. NULL if gnuplot failed, or was silent for longer than
 * AXISCERT_PLOT_TIMEOUT seconds (15 by default). */
Text *gnuplot_finish(Gnuplot *gnuplot, Error *error);
