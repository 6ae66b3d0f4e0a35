/* Which of the rows that could be the header is taken. "Position error of X" fits loosely and is
 * only a title, so a loose fit gives way to a later one until readings have followed it, and always
 * to an exact one. */
#pragma once

#include "engine/input/table/header.h"

/* Later outranks earlier. A loose fit needs an alias, another layout, or a column worked out. */
typedef enum { FIT_NONE, FIT_LOOSE, FIT_EXACT } Fit;

/* A zeroed one has found nothing. */
typedef struct {
    Fit fit;
    size_t line;
    size_t variant; /* as for search_see */
    size_t width;
    char first_cell[40];
    bool has_readings;
    size_t wide_cells; /* in all the wide rows of words so far */
} Candidate;

/* Takes each row with its fit. Returns whether it is now the candidate. */
bool candidate_offer(Candidate *candidate, const Row *row, size_t variant, Fit fit);

/* Whether so many wide rows of words have been tried that the search should stop. */
bool candidate_is_exhausted(const Candidate *candidate);

/* Whether a line of text is plainly one more row of readings, and so not worth splitting. */
bool candidate_ignores(const Candidate *candidate, const char *line);
