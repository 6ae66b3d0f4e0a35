#include "engine/base/utf8.h"

#include <string.h>

uint32_t utf8_next(const char **text)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)*text;
    *text += 1;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4) {
        return UTF8_REPLACEMENT;
    }
    size_t tail = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    uint32_t character = bytes[0] & (0x3FU >> tail);
    for (size_t i = 1; i <= tail; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return UTF8_REPLACEMENT;
        }
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (character < smallest[tail] || character > 0x10FFFF || surrogate) {
        return UTF8_REPLACEMENT;
    }
    *text += tail;
    return character;
}

size_t utf8_put(char *out, uint32_t character)
{
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    size_t tail = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (size_t i = tail; i > 0; i--, character >>= 6) {
        out[i] = (char)(0x80 | (character & 0x3F));
    }
    out[0] = (char)(lead[tail] | character);
    return tail + 1;
}

bool utf8_valid(const char *text)
{
    while (*text) {
        const char *start = text;
        if (utf8_next(&text) == UTF8_REPLACEMENT && text == start + 1) {
            return false;
        }
    }
    return true;
}

size_t utf8_length(const char *text)
{
    size_t length = 0;
    for (; *text; length++) {
        utf8_next(&text);
    }
    return length;
}

static bool within(uint32_t character, uint32_t first, uint32_t last)
{
    return character >= first && character <= last;
}

uint32_t utf8_fold(uint32_t c)
{
    if (c < 0x80) {
        return within(c, 'A', 'Z') ? c + 0x20 : c;
    }
    if ((within(c, 0xC0, 0xDE) && c != 0xD7) || within(c, 0x391, 0x3AB) ||
        within(c, 0x410, 0x42F)) {
        return c + 0x20;
    }
    /* Latin Extended-A pairs each capital with the next character. */
    if (within(c, 0x100, 0x137) || within(c, 0x14A, 0x177)) {
        return c | 1;
    }
    if (within(c, 0x139, 0x148) || within(c, 0x179, 0x17E)) {
        return c + (c & 1);
    }
    return within(c, 0x400, 0x40F) ? c + 0x50 : c == 0xB5 ? 0x3BC : c;
}

const char *utf8_clean(Arena *arena, const char *text)
{
    char *clean = arena_alloc(arena, strlen(text) + 1, 3);
    for (char *out = clean; *text;) {
        uint32_t character = utf8_next(&text);
        if (character < 0x20 || within(character, 0x7F, 0x9F)) {
            character = ' ';
        }
        out += utf8_put(out, within(character, 0xFFFE, 0xFFFF) ? UTF8_REPLACEMENT : character);
    }
    return clean;
}
