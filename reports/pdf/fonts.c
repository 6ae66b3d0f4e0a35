#include "reports/pdf/fonts.h"

#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/base/utf8.h"
#include "reports/pdf/internals.h"

#include <stdlib.h>
#include <string.h>

enum { CUSTOM, BOLD, REGULAR, ASIAN, SYMBOLS, FACES };
enum { CHARACTERS = 0x10000 };

typedef struct {
    HPDF_Font font;
    bool is_tried;
    bool used[CHARACTERS];
} Face;

typedef struct {
    unsigned char face_plus_one; /* 0 until looked up */
    bool missing;
    bool is_counted;
    short width;
} Glyph;

struct Fonts {
    Arena *arena;
    HPDF_Doc pdf;
    Face faces[FACES];
    size_t missing;
    bool is_finished;
    Glyph glyphs[2][CHARACTERS];
};

static const char *find_file(Arena *arena, const char *name)
{
    static const char *const folders[] = {"/usr/share/fonts/truetype/dejavu",
                                          "/usr/share/fonts/truetype/droid",
                                          "/usr/share/fonts/truetype/ancient-scripts",
                                          "/usr/share/fonts/dejavu-sans-fonts",
                                          "/usr/share/fonts/dejavu",
                                          "/usr/share/fonts/TTF",
                                          "/usr/share/fonts/truetype",
                                          "/usr/local/share/fonts"};
    const char *chosen = getenv("AXISCERT_FONT_DIR");
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const char *path = path_join(arena, chosen && *chosen ? chosen : folders[i], name);
        if (path_exists(path)) {
            return path;
        }
    }
    return NULL;
}

static HPDF_Font load(HPDF_Doc pdf, const char *path)
{
    const char *name = path && HPDF_GetError(pdf) == HPDF_OK
                           ? HPDF_LoadTTFontFromFile(pdf, path, HPDF_TRUE)
                           : NULL;
    return name ? internals_get_font(pdf, name) : NULL;
}

Fonts *fonts_load(Arena *arena, HPDF_Doc pdf, const char *custom, Error *error)
{
    Fonts *fonts = NEW(arena, Fonts);
    fonts->arena = arena;
    fonts->pdf = pdf;
    HPDF_UseUTFEncodings(pdf);
    HPDF_SetCurrentEncoder(pdf, "UTF-8");
    fonts->faces[REGULAR].font = load(pdf, find_file(arena, "DejaVuSans.ttf"));
    fonts->faces[BOLD].font = load(pdf, find_file(arena, "DejaVuSans-Bold.ttf"));
    if (!fonts->faces[REGULAR].font || !fonts->faces[BOLD].font) {
        error_set(error, NOWHERE,
                  "the font DejaVu Sans is missing or damaged; install the package "
                  "fonts-dejavu-core, or set AXISCERT_FONT_DIR to its folder");
        return NULL;
    }
    fonts->faces[CUSTOM].font = load(pdf, custom);
    if (custom && !fonts->faces[CUSTOM].font) {
        error_set(error, (Place){custom, 0},
                  "this font is missing, or is not a TrueType file that may be embedded; name "
                  "another as `font`, or remove that key");
        return NULL;
    }
    for (size_t i = BOLD; i <= REGULAR; i++) { /* the custom font may be one of the two */
        fonts->faces[CUSTOM].font =
            fonts->faces[CUSTOM].font == fonts->faces[i].font ? NULL : fonts->faces[CUSTOM].font;
    }
    return fonts;
}

/* The fonts for rare characters are large, so each is loaded only for a character that needs it. */
static size_t face_with(Fonts *fonts, uint32_t character, bool bold)
{
    static const char *const rare[FACES] = {
        [ASIAN] = "DroidSansFallbackFull.ttf", [SYMBOLS] = "Symbola_hint.ttf"};
    for (size_t i = 0; i < FACES; i++) {
        Face *face = &fonts->faces[i];
        if (rare[i] && !face->is_tried) {
            face->is_tried = true;
            HPDF_Font font = load(fonts->pdf, find_file(fonts->arena, rare[i]));
            face->font = font == fonts->faces[CUSTOM].font ? NULL : font;
        }
        if (face->font && (bold || i != BOLD) && internals_has_glyph(face->font, character)) {
            return i;
        }
    }
    return FACES;
}

/* Looks the character up, and changes it to the one that will be printed. */
static const Glyph *glyph_of(Fonts *fonts, uint32_t *character, bool bold)
{
    *character = *character < ' ' ? ' ' : *character < CHARACTERS ? *character : CHARACTERS - 1;
    Glyph *glyph = &fonts->glyphs[bold][*character];
    if (!glyph->face_plus_one) {
        size_t face = face_with(fonts, *character, bold);
        bool missing = face == FACES;
        face = missing ? REGULAR : face;

        HPDF_INT width = HPDF_Font_GetUnicodeWidth(
            fonts->faces[face].font, (HPDF_UNICODE)(missing ? UTF8_REPLACEMENT : *character));
        *glyph = (Glyph){(unsigned char)(face + 1), missing, .width = (short)width};
    }
    fonts->missing += glyph->missing && !glyph->is_counted;
    glyph->is_counted = true;
    *character = glyph->missing ? UTF8_REPLACEMENT : *character;
    return glyph;
}

double fonts_character_width(Fonts *fonts, uint32_t character, bool bold)
{
    return glyph_of(fonts, &character, bold)->width / 1000.0;
}

double fonts_width(Fonts *fonts, const char *text, bool bold)
{
    double width = 0;
    while (*text) {
        width += fonts_character_width(fonts, utf8_next(&text), bold);
    }
    return width;
}

TextRuns fonts_runs(Fonts *fonts, const char *text, bool bold)
{
    TextRuns runs = {0};
    size_t last = FACES;
    char *out = arena_alloc(fonts->arena, strlen(text) + 1, UTF8_MAX_BYTES);
    while (*text) {
        uint32_t character = utf8_next(&text);
        size_t index = glyph_of(fonts, &character, bold)->face_plus_one - 1U;
        Face *face = &fonts->faces[index];
        if (index != last) {
            last = index;
            out += runs.count > 0;
            LIST_PUSH(fonts->arena, &runs,
                      (TextRun){face->font ? face->font : fonts->faces[REGULAR].font, out});
        }
        face->used[character] = true;
        out += utf8_put(out, character);
    }
    return runs;
}

size_t fonts_missing(const Fonts *fonts)
{
    return fonts->missing;
}

Text *fonts_widths(const Fonts *fonts)
{
    Text *lines = text_create(fonts->arena);
    for (int bold = 0; bold < 2; bold++) {
        for (int character = 0; character < CHARACTERS; character++) {
            const Glyph *glyph = &fonts->glyphs[bold][character];
            if (glyph->face_plus_one) {
                text_add(lines, "%d %d %d %d %d\n", bold, character, glyph->face_plus_one - 1,
                         glyph->missing, glyph->width);
            }
        }
    }
    return lines;
}

void fonts_adopt(Fonts *fonts, const char *widths)
{
    enum { IS_BOLD, CHARACTER, FACE, IS_MISSING, WIDTH, FIELDS, WIDEST = 8000 };
    static const unsigned long limits[FIELDS] = {2, CHARACTERS, FACES, 2, WIDEST};
    unsigned long fields[FIELDS];
    for (size_t i = 0;; i = (i + 1) % FIELDS) {
        char *end;
        fields[i] = strtoul(widths, &end, 10);
        if (end == widths || fields[i] >= limits[i]) {
            return;
        }
        widths = end;
        if (i == WIDTH) {
            fonts->glyphs[fields[IS_BOLD]][fields[CHARACTER]] =
                (Glyph){(unsigned char)(fields[FACE] + 1), fields[IS_MISSING],
                        .width = (short)fields[WIDTH]};
        }
    }
}

void fonts_finish(Fonts *fonts)
{
    for (size_t i = 0; i < FACES; i++) {
        if (fonts->faces[i].font && !fonts->is_finished) {
            internals_mend_font(fonts->faces[i].font, fonts->faces[i].used);
        }
    }
    fonts->is_finished = true;
}
