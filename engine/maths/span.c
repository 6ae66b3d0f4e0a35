/* The modified Gram-Schmidt process. */
#include "engine/maths/span.h"

#include "engine/maths/vector.h"

#include <math.h>

/* A column with less than this share of its squares left holds nothing new. */
#define LEAST_NEW 1e-13

Span span_create(Arena *arena, size_t length, size_t most)
{
    return (Span){length, 0, NEW_ARRAY(arena, double, length *most)};
}

double span_remove(const Span *span, double *values)
{
    for (size_t k = 0; k < span->rank; k++) {
        const double *unit = span->basis + k * span->length;
        double share = dot_product(unit, values, span->length);
        for (size_t i = 0; i < span->length; i++) {
            values[i] -= share * unit[i];
        }
    }
    return dot_product(values, values, span->length);
}

bool span_add(Span *span, const double *values, size_t stride)
{
    double *column = span->basis + span->rank * span->length;
    for (size_t i = 0; i < span->length; i++) {
        column[i] = values[i * stride];
    }
    double whole = dot_product(column, column, span->length);
    if (!(span_remove(span, column) > LEAST_NEW * whole)) {
        return false;
    }
    double size =
        sqrt(span_remove(span, column)); /* a second pass takes out the rounding of the first */
    for (size_t i = 0; i < span->length; i++) {
        column[i] /= size;
    }
    span->rank++;
    return true;
}

double span_along_last(const Span *span, const double *values)
{
    return dot_product(span->basis + (span->rank - 1) * span->length, values, span->length);
}
