/* The report's typefaces. Each character is set in the first font that has it. */
#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

#include <hpdf.h>
#include <stdint.h>

typedef struct Fonts Fonts;

typedef struct {
    HPDF_Font font;
    const char *text;
} TextRun;

typedef LIST(TextRun) TextRuns;

/* `custom` is a TrueType file to prefer, or NULL. DejaVu Sans is looked for in AXISCERT_FONT_DIR if
 * that is set, and otherwise in the usual places. */
Fonts *fonts_load(Arena *arena, HPDF_Doc pdf, const char *custom, Error *error);

/* For a font size of 1. */
double fonts_character_width(Fonts *fonts, uint32_t character, bool bold);
double fonts_width(Fonts *fonts, const char *text, bool bold);

/* Splits text that is about to be drawn. A character that no font has becomes U+FFFD. */
TextRuns fonts_runs(Fonts *fonts, const char *text, bool bold);

/* How many different characters were replaced so. */
size_t fonts_missing(const Fonts *fonts);

/* The face and width of each character so far, as text. With these, another computer breaks lines
 * and pages in the same places, whatever fonts it has. */
Text *fonts_widths(const Fonts *fonts);
void fonts_adopt(Fonts *fonts, const char *widths);

/* Embeds the fonts, unless that is done. Afterwards only characters that have passed through
 * `fonts_runs` can be drawn. */
void fonts_finish(Fonts *fonts);
