/* Numbers in cells, with a decimal point or a decimal comma. Which of the two a file uses is
 * settled from all its cells, and a file that leaves it open is refused. */
#pragma once

#include "engine/input/table.h"

typedef struct {
    size_t line; /* 0 until one is seen */
    char text[32];
} Sighting;

typedef struct {
    DecimalMark declared;
    bool comma_is_usual; /* as in a file separated by semicolons */
    Sighting point;
    Sighting comma;
    bool comma_is_certain; /* some cell's comma cannot be separating thousands */
} Decimals;

/* Whether all of the cell is a number. */
bool decimals_read(Decimals *decimals, const char *cell, size_t line, double *value);

/* Whether the cells read so far have one meaning only. */
bool decimals_check(const Decimals *decimals, const char *path, Error *error);
