#include "engine/input/layouts/candidate.h"

#include <ctype.h>
#include <string.h>

enum { WIDE_ROW = 50, MOST_WIDE_CELLS = 50000 };

bool candidate_offer(Candidate *candidate, const Row *row, size_t variant, Fit fit)
{
    bool is_alike = candidate->fit && variant == candidate->variant;
    if (!fit) {
        candidate->wide_cells +=
            row->count > WIDE_ROW && row_values(row) < row_filled(row) ? row->count : 0;
        candidate->has_readings |=
            is_alike && 2 * row_filled(row) > candidate->width && row_values(row) > 1;
        return false;
    }
    /* A cell that is merged downwards repeats the start of a header in its later rows. */
    Candidate next = {fit, row->place.line, variant, .width = row_filled(row)};
    snprintf(next.first_cell, sizeof next.first_cell, "%s", row_cell(row, 0));
    bool continues =
        is_alike && *next.first_cell && strcmp(next.first_cell, candidate->first_cell) == 0;
    bool wins = fit == FIT_EXACT || fit > candidate->fit ||
                (fit == candidate->fit && !candidate->has_readings && !continues);
    *candidate = wins ? next : *candidate;
    return wins;
}

bool candidate_is_exhausted(const Candidate *candidate)
{
    return candidate->wide_cells > MOST_WIDE_CELLS;
}

bool candidate_ignores(const Candidate *candidate, const char *line)
{
    size_t digits = 0;
    size_t letters = 0;
    for (const char *at = line; candidate->has_readings && *at; at++) {
        digits += isdigit((unsigned char)*at) != 0;
        letters += isalpha((unsigned char)*at) || (unsigned char)*at >= 0x80;
    }
    return digits > letters;
}
