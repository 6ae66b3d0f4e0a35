/* Draws the commands that reports/plot/terminal.lua printed. */
#pragma once

#include "reports/pdf/canvas.h"

#define STYLE_PLOT ((TextStyle){6.6, false, COLOUR_TEXT})

/* Draws the plot at `*commands` with its lower left corner at `origin`, and steps past it. `texts`
 * are those of the script. False if the commands end first. */
bool replay_plot(Canvas *canvas, char **commands, Strings texts, Point origin);

/* Tells the fonts of every character that the plots may draw. */
void replay_reserve_characters(Fonts *fonts, Strings texts);
