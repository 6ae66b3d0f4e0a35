#include "engine/base/letters.h"

#include "engine/base/utf8.h"

#include <unicode/unorm2.h>
#include <unicode/utf16.h>

enum {
    MOST_UNITS = 32, /* of UTF-16, in one letter */
    GROWTH = 4,      /* when it is taken apart */
};

static int32_t put_unit(UChar *units, int32_t count, uint32_t character)
{
    if (character > 0xFFFF) {
        units[count++] = U16_LEAD(character);
    }
    units[count++] = character > 0xFFFF ? U16_TRAIL(character) : (UChar)character;
    return count;
}

uint64_t letter_next_slowly(const char **text, bool fold)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    if (bytes[0] == 0xC2 && bytes[1] && bytes[2] < FIRST_MARK_BYTE) { /* signs such as µ and ° */
        uint32_t sign = utf8_next(text);
        return fold ? utf8_fold(sign) : sign;
    }
    UErrorCode status = U_ZERO_ERROR;
    const UNormalizer2 *composer = unorm2_getNFCInstance(&status);
    const UNormalizer2 *decomposer = unorm2_getNFDInstance(&status);
    if (U_FAILURE(status)) {
        return utf8_next(text);
    }
    UChar written[MOST_UNITS];
    int32_t count = put_unit(written, 0, utf8_next(text));
    for (const char *rest = *text; *rest && count < MOST_UNITS - 1; *text = rest) {
        uint32_t mark = utf8_next(&rest);
        if (unorm2_hasBoundaryBefore(composer, (UChar32)mark)) {
            break;
        }
        count = put_unit(written, count, mark);
    }
    UChar parts[GROWTH * MOST_UNITS];
    count = unorm2_normalize(decomposer, written, count, parts, GROWTH * MOST_UNITS, &status);
    uint64_t number = 0;
    for (int32_t i = 0; U_SUCCESS(status) && i < count; i++) {
        number = number * 1099511628211ULL + (fold ? utf8_fold(parts[i]) : parts[i]);
    }
    return number;
}
