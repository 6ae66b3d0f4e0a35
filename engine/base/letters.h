/* Letters as a reader sees them. Unicode can spell ö as one character, or as o and a mark; macOS
 * and Windows differ in which they save. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* No character that starts with a lower byte joins the one before it. */
enum { FIRST_MARK_BYTE = 0xCC };

uint64_t letter_next_slowly(const char **text, bool fold);

/* Steps past one character and its marks, and returns a number that is the same for every spelling
 * of that letter, and with `fold` for both its cases. */
static inline uint64_t letter_next(const char **text, bool fold)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    if (bytes[0] >= 0x80 || (bytes[0] && bytes[1] >= FIRST_MARK_BYTE)) {
        return letter_next_slowly(text, fold);
    }
    *text += 1;
    return bytes[0] + (fold && bytes[0] >= 'A' && bytes[0] <= 'Z' ? 0x20U : 0);
}
