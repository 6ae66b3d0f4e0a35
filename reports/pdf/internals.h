/* Everything that needs libharu's internal headers: two mends, and attachments. */
#pragma once

#include "engine/base/arena.h"

#include <hpdf.h>
#include <stdint.h>

bool internals_has_glyph(HPDF_Font font, uint32_t character);

/* Call before saving. Keeps the parts of composite glyphs in the subset, and gives the font a valid
 * map back to Unicode. `used` has a flag for each character up to U+FFFF. */
void internals_mend_font(HPDF_Font font, const bool *used);

typedef struct {
    const char *name; /* unique, and in ASCII */
    const void *bytes;
    size_t size;
} Attachment;

typedef LIST(Attachment) Attachments;

void internals_attach(Arena *arena, HPDF_Doc pdf, Attachments attachments);

/* Appends ready-made operators to the page, which is far quicker than a call for each. */
void internals_write(HPDF_Page page, const char *operators, size_t size);
