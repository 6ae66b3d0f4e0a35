/* The acceptance report. */
#pragma once

#include "reports/pdf/enclosures.h"
#include "reports/plot/gnuplot.h"

/* The bytes of the file, or NULL if a font, an image or gnuplot fails. */
Text *pdf_render(Arena *arena, const Record *record, const Enclosures *enclosures, Gnuplot *gnuplot,
                 Error *error);

/* Under this key of its catalogue, a report keeps the widths of its characters. */
#define WIDTHS_KEY "/AXCT_Widths"

/* The same pages from those widths, for comparison: with empty plots, no attachments, and the usual
 * font in place of any other. It needs no gnuplot, and reads no file that the record names. */
Text *pdf_lay_out(Arena *arena, const Record *record, const Enclosures *enclosures,
                  const char *widths, Error *error);
