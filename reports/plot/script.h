/* Figures as a gnuplot script. No user's text enters it: a text is sent as "@n", and looked up
 * again when the drawing is replayed. */
#pragma once

#include "engine/base/text.h"
#include "reports/plot/frame.h"

/* The terminal's steps per point. */
enum { PLOT_RESOLUTION = 20 };

typedef struct {
    Text *commands;
    Strings texts;
} Script;

Script script_begin(Arena *arena);
void script_add(Script *script, const Frame *frame);

/* Ends with the line by which a finished gnuplot is told from a dead one. */
void script_end(Script *script);
