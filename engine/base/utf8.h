/* UTF-8, the encoding of all text inside the program. */
#pragma once

#include "engine/base/arena.h"

#include <stdint.h>

enum { UTF8_REPLACEMENT = 0xFFFD, UTF8_MAX_BYTES = 4 };

/* Returns the character at `*text` and steps past it. A bad byte gives UTF8_REPLACEMENT. */
uint32_t utf8_next(const char **text);

/* Writes one character without a NUL and returns its length. */
size_t utf8_put(char *out, uint32_t character);

bool utf8_valid(const char *text);
size_t utf8_length(const char *text);

/* Lower case for Latin, Greek and Cyrillic letters. The micro sign becomes mu. */
uint32_t utf8_fold(uint32_t character);

/* A copy fit to print: bad bytes are replaced, and control characters become blanks. */
const char *utf8_clean(Arena *arena, const char *text);
