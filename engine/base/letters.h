/* Letters as a reader sees them. Unicode can spell ö as one character, or as o and a mark; macOS
 * and Windows differ in which they save. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Steps past one character and its marks, and returns a number that is the same for every spelling
 * of that letter, and with `fold` for both its cases. */
uint64_t letter_next(const char **text, bool fold);
