/* Fits a chosen few of the errors to the heights, and refuses those that cannot be told apart. */
#pragma once

#include "engine/base/error.h"
#include "suites/cubic/kinematics.h"

typedef struct {
    Estimate values[ERRORS];     /* of the chosen ones */
    const char *aliases[ERRORS]; /* errors left out that would pass for it, or NULL */
} Identified;

const char *error_name(Arena *arena, size_t error);

/* The number of independent patterns that all the errors together can cut. */
size_t identifiable_count(const Cutting *cutting, const Piece *piece);

/* Leaves the fitted values in `cutting`. Errors have no place. */
bool identify(Arena *arena, Cutting *cutting, const Piece *piece, Indices chosen,
              Identified *identified, Error *error);
