#include "reports/pdf/internals.h"

#include <hpdf_doc.h>
#include <hpdf_font.h>
#include <hpdf_pages.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if HPDF_MAJOR_VERSION != 2 || HPDF_MINOR_VERSION < 3 || HPDF_MINOR_VERSION > 4
#error                                                                                             \
    "This file uses the internal structures of libharu 2.3 and 2.4. Check it against this version."
#endif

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

/* libharu lists the widths of the whole font, which is most of a short report's size. */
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

void internals_mend_font(HPDF_Font font, const bool *used)
{
    HPDF_FontDef definition = definition_of(font);
    for (unsigned code = 0; code < 0x10000; code++) {
        if (used[code]) {
            keep_components(definition->attr,
                            HPDF_TTFontDef_GetGlyphid(definition, (HPDF_UINT16)code), 0);
        }
    }
    list_used_widths(font, used);
    HPDF_Dict map = ((HPDF_FontAttr)font->attr)->cmap_stream;
    if (map) {
        write_unicode_map(map, used);
    }
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const Attachment *)a)->name, ((const Attachment *)b)->name);
}

static HPDF_Dict file_specification(HPDF_Doc pdf, const Attachment *attachment)
{
    HPDF_Dict content = HPDF_DictStream_New(pdf->mmgr, pdf->xref);
    HPDF_Dict parameters = HPDF_Dict_New(pdf->mmgr);
    HPDF_Dict streams = HPDF_Dict_New(pdf->mmgr);
    HPDF_Dict file = HPDF_Dict_New(pdf->mmgr);
    content->filter = HPDF_STREAM_FILTER_FLATE_DECODE;
    HPDF_Stream_Write(content->stream, attachment->bytes, (HPDF_UINT)attachment->size);
    HPDF_Dict_AddName(content, "Type", "EmbeddedFile");
    HPDF_Dict_AddNumber(parameters, "Size", (HPDF_INT32)attachment->size);
    HPDF_Dict_Add(content, "Params", parameters);
    HPDF_Dict_Add(streams, "F", content);
    HPDF_Xref_Add(pdf->xref, file);
    HPDF_Dict_AddName(file, "Type", "Filespec");
    HPDF_Dict_Add(file, "F", HPDF_String_New(pdf->mmgr, attachment->name, NULL));
    HPDF_Dict_Add(file, "UF", HPDF_String_New(pdf->mmgr, attachment->name, NULL));
    HPDF_Dict_Add(file, "EF", streams);
    return file;
}

/* HPDF_AttachFile would put the file's path on this computer into the report. */
void internals_attach(Arena *arena, HPDF_Doc pdf, Attachments attachments)
{
    if (!attachments.count) {
        return;
    }
    Attachment *sorted =
        (Attachment *)arena_copy(arena, attachments.items, attachments.count * sizeof *sorted);
    qsort(sorted, attachments.count, sizeof *sorted, compare_names);
    HPDF_Array names = HPDF_Array_New(pdf->mmgr);
    for (size_t i = 0; i < attachments.count; i++) {
        HPDF_Array_Add(names, HPDF_String_New(pdf->mmgr, sorted[i].name, NULL));
        HPDF_Array_Add(names, file_specification(pdf, &sorted[i]));
    }
    HPDF_Dict tree = HPDF_Dict_New(pdf->mmgr);
    HPDF_Dict trees = HPDF_Dict_New(pdf->mmgr);
    HPDF_Dict_Add(tree, "Names", names);
    HPDF_Dict_Add(trees, "EmbeddedFiles", tree);
    HPDF_Dict_Add(pdf->catalog, "Names", trees);
}

void internals_write(HPDF_Page page, const char *operators, size_t size)
{
    HPDF_Stream_Write(((HPDF_PageAttr)page->attr)->stream, (const HPDF_BYTE *)operators,
                      (HPDF_UINT)size);
}
