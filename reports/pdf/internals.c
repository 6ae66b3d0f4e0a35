#include "reports/pdf/internals.h"

#include <hpdf_doc.h>
#include <hpdf_font.h>
#include <hpdf_pages.h>
#include <stdio.h>
#include <string.h>

/* Flags of a component in the glyf table of a TrueType font. */
enum {
    WORD_ARGUMENTS = 0x01,
    ONE_SCALE = 0x08,
    MORE_COMPONENTS = 0x20,
    TWO_SCALES = 0x40,
    FOUR_SCALES = 0x80
};
enum {
    GLYPH_HEADER_BYTES = 10,
    DEEPEST_COMPOSITE = 8,
    MOST_COMPONENTS = 64,
    CODES_PER_BLOCK = 256
};

static HPDF_FontDef definition_of(HPDF_Font font)
{
    return ((HPDF_FontAttr)font->attr)->fontdef;
}

/* libharu would search the font for each of 65,536 characters, which takes longer than laying out
 * the pages. So it is shown a font with none, and the used ones are entered at the end. */
HPDF_Font internals_get_font(HPDF_Doc pdf, const char *name)
{
    HPDF_TTF_CmapRange *map = &((HPDF_TTFontDefAttr)HPDF_GetFontDef(pdf, name)->attr)->cmap;
    HPDF_TTF_CmapRange whole = *map;
    *map = (HPDF_TTF_CmapRange){.format = 4,
                                .seg_count_x2 = 2,
                                .end_count = (HPDF_UINT16[]){0xFFFF},
                                .start_count = (HPDF_UINT16[]){0xFFFF},
                                .id_delta = (HPDF_INT16[]){1},
                                .id_range_offset = (HPDF_UINT16[]){0}};
    HPDF_Font font = HPDF_GetFont(pdf, name, "UTF-8");
    *map = whole;
    return font;
}

bool internals_has_glyph(HPDF_Font font, uint32_t character)
{
    return character < 0xFFFE &&
           HPDF_TTFontDef_GetGlyphid(definition_of(font), (HPDF_UINT16)character) != 0;
}

static unsigned word_at(HPDF_Stream stream, HPDF_UINT32 offset)
{
    HPDF_BYTE bytes[2] = {0};
    HPDF_UINT size = sizeof bytes;
    HPDF_Stream_Seek(stream, (HPDF_INT)offset, HPDF_SEEK_SET);
    HPDF_Stream_Read(stream, bytes, &size);
    return (unsigned)bytes[0] << 8 | bytes[1];
}

static void keep_components(HPDF_TTFontDefAttr font, unsigned glyph, int depth)
{
    if (glyph >= font->num_glyphs || depth > DEEPEST_COMPOSITE) {
        return;
    }
    const HPDF_UINT32 *offsets = font->glyph_tbl.offsets;
    font->glyph_tbl.flgs[glyph] = 1;
    HPDF_UINT32 at = font->glyph_tbl.base_offset +
                     offsets[glyph] * (font->header.index_to_loc_format == 0 ? 2 : 1);
    if (offsets[glyph] == offsets[glyph + 1] || word_at(font->stream, at) < 0x8000) {
        return; /* empty, or made of contours */
    }
    at += GLYPH_HEADER_BYTES;
    for (unsigned flags = MORE_COMPONENTS, count = 0;
         flags & MORE_COMPONENTS && count < MOST_COMPONENTS; count++) {
        flags = word_at(font->stream, at);
        keep_components(font, word_at(font->stream, at + 2), depth + 1);
        at += flags & WORD_ARGUMENTS ? 8 : 6;
        at += flags & ONE_SCALE ? 2 : flags & TWO_SCALES ? 4 : flags & FOUR_SCALES ? 8 : 0;
    }
}

/* Character codes are UTF-16 already, so each block of them maps to itself. */
static void write_unicode_map(HPDF_Dict map, const bool *used)
{
    HPDF_Stream out = map->stream;
    HPDF_MemStream_FreeData(out);
    HPDF_Stream_WriteStr(
        out, "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n"
             "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
             "/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n1 begincodespacerange\n<0000> "
             "<FFFF>\nendcodespacerange\n");
    for (unsigned first = 0; first < 0x10000; first += CODES_PER_BLOCK) {
        if (memchr(used + first, true, CODES_PER_BLOCK)) {
            char range[64];
            snprintf(range, sizeof range, "1 beginbfrange\n<%04X> <%04X> <%04X>\nendbfrange\n",
                     first, first + CODES_PER_BLOCK - 1, first);
            HPDF_Stream_WriteStr(out, range);
        }
    }
    HPDF_Stream_WriteStr(out, "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n");
}

static void write_glyph_map(HPDF_Font font, const bool *used)
{
    HPDF_Stream out = ((HPDF_FontAttr)font->attr)->map_stream->stream;
    const bool *last = memrchr(used, true, 0x10000);
    HPDF_MemStream_FreeData(out);
    for (ptrdiff_t code = 0; code <= (last ? last - used : 0); code++) {
        unsigned glyph =
            used[code] ? HPDF_TTFontDef_GetGlyphid(definition_of(font), (HPDF_UINT16)code) : 0;
        HPDF_Stream_Write(out, (HPDF_BYTE[]){(HPDF_BYTE)(glyph >> 8), (HPDF_BYTE)glyph}, 2);
    }
}

static void list_used_widths(HPDF_Font font, const bool *used)
{
    HPDF_Array widths = HPDF_Array_New(font->mmgr);
    HPDF_Dict_Add(((HPDF_FontAttr)font->attr)->descendant_font, "W", widths);
    HPDF_Array run = NULL;
    for (HPDF_INT32 code = 0; code < 0x10000; code++) {
        if (used[code] && !run) {
            run = HPDF_Array_New(font->mmgr);
            HPDF_Array_AddNumber(widths, code);
            HPDF_Array_Add(widths, run);
        }
        run = used[code] ? run : NULL;
        if (run) {
            HPDF_Array_AddNumber(
                run, HPDF_TTFontDef_GetCharWidth(definition_of(font), (HPDF_UINT16)code));
        }
    }
}

/* libharu would make the subset and its descriptor only as it saves, and leave CapHeight out. */
static void embed(HPDF_Font font)
{
    HPDF_FontDef definition = definition_of(font);
    HPDF_STATUS status = font->before_write_fn(font);
    font->before_write_fn = NULL;
    if (status == HPDF_OK && definition->descriptor) {
        HPDF_Dict_AddNumber(definition->descriptor, "CapHeight",
                            internals_has_glyph(font, 'H')
                                ? (HPDF_INT32)HPDF_TTFontDef_GetCharBBox(definition, 'H').top
                                : definition->ascent);
    }
}

void internals_mend_font(HPDF_Font font, const bool *used)
{
    HPDF_FontDef definition = definition_of(font);
    for (unsigned code = 0; code < 0x10000; code++) {
        if (used[code]) {
            keep_components(definition->attr,
                            HPDF_TTFontDef_GetGlyphid(definition, (HPDF_UINT16)code), 0);
        }
    }
    write_glyph_map(font, used);
    list_used_widths(font, used);
    HPDF_Dict map = ((HPDF_FontAttr)font->attr)->cmap_stream;
    if (map) {
        write_unicode_map(map, used);
    }
    embed(font);
}

void internals_write(HPDF_Page page, const char *operators, size_t size)
{
    HPDF_Stream_Write(((HPDF_PageAttr)page->attr)->stream, (const HPDF_BYTE *)operators,
                      (HPDF_UINT)size);
}
