/* Numbers in cells, with a decimal point or a decimal comma. Which of the two a file uses is
 * settled from all its cells, and a file that leaves it open is refused. */
#pragma once

#include "engine/input/table/table.h"

typedef struct {
    size_t line; /* 0 until one is seen */
    char text[32];
} Sighting;

void sighting_keep_first(Sighting *sighting, const char *cell, size_t line);

typedef struct {
    DecimalMark declared;
    bool comma_is_usual; /* as in a file separated by semicolons */
    Sighting point;
    Sighting comma;
    bool comma_is_certain;    /* some cell's comma cannot be separating thousands */
    bool point_is_certain;    /* likewise; it and the next two are kept only if commas are usual */
    uint64_t grouped_columns; /* a bit for each that has a number like 1.250 */
    uint64_t whole_columns;   /* and like 500 */
} Decimals;

/* Whether all of the cell is a number. */
bool decimals_read(Decimals *decimals, const char *cell, size_t column, size_t line, double *value);

/* Whether every point so far could be separating thousands, in a file where that is usual. */
bool decimals_points_may_group(const Decimals *decimals);

/* Whether the cells read so far have one meaning only. */
bool decimals_check(const Decimals *decimals, const char *path, Error *error);

/* Also refuses points that may separate thousands where no whole number stands beside them. */
bool decimals_check_strictly(const Decimals *decimals, const char *path, Error *error);
