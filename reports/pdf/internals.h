/* What libharu's calls cannot do for fonts and pages. This, archival.c and packing.c use its
 * internal headers.
 */
#pragma once

#include "engine/base/arena.h"

#include <hpdf.h>
#include <stdint.h>

#if HPDF_MAJOR_VERSION != 2 || HPDF_MINOR_VERSION < 3 || HPDF_MINOR_VERSION > 4
#error                                                                                             \
    "This file uses the internal structures of libharu 2.3 and 2.4. Check it against this version."
#endif

/* As HPDF_GetFont for a TrueType font in UTF-8, but of no use until `internals_mend_font`. */
HPDF_Font internals_get_font(HPDF_Doc pdf, const char *name);

bool internals_has_glyph(HPDF_Font font, uint32_t character);

/* Call once, before saving. Keeps the parts of composite glyphs in the subset, gives the font its
 * maps to glyphs and back to Unicode, and embeds it. `used` has a flag for each character up to
 * U+FFFF. */
void internals_mend_font(HPDF_Font font, const bool *used);

/* Appends ready-made operators to the page, which is far quicker than a call for each. */
void internals_write(HPDF_Page page, const char *operators, size_t size);
