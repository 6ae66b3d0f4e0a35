/* The search for a header, and what to tell the user if there is none. */
#pragma once

#include "engine/input/table/intake.h"

enum { SEARCH_VARIANTS = 4, SEARCH_ROWS_KEPT = 5 };

/* Rows in succession that hold numbers, and the rows of words above them. */
typedef struct {
    Row above[2]; /* the nearer one first */
    Row rows[SEARCH_ROWS_KEPT];
    size_t count, values;
    const char *variant;
} Stretch;

typedef struct {
    const Intake *intake;
    Stretch current[SEARCH_VARIANTS];
    Stretch best;
    Row nearest; /* the row that names the most columns */
    size_t nearest_score;
    const char *nearest_variant;
} Search;

/* Takes a row that is not the header. A text file's lines come once for each separator, which is
 * their `variant`, counted from 0 and named by `name`. A sheet's name serves likewise. */
void search_see(Search *search, const Row *row, size_t variant, const char *name);

/* Explains why no row was the header, and fills in the glance. Returns the name of the variant that
 * came nearest, or NULL. */
const char *search_explain(Search *search, Error *error);
