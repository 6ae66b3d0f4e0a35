/* What a set of columns can explain, where some may repeat what the others hold. Least squares then
 * has no single solution, but what it leaves is still known. */
#pragma once

#include "engine/base/arena.h"

typedef struct {
    size_t length; /* of each column */
    size_t rank;
    double *basis;
} Span;

/* An empty one, with room for `most` columns. */
Span span_create(Arena *arena, size_t length, size_t most);

/* Adds the values that lie `stride` apart. False if the span held them already. */
bool span_add(Span *span, const double *values, size_t stride);

/* Takes out of `values` what the span explains, and returns the sum of the squares of the rest. */
double span_remove(const Span *span, double *values);

/* How much of `values` lies along what the last column added, with its sign. */
double span_along_last(const Span *span, const double *values);
