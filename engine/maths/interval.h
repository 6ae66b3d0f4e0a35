/* Finding the place for a linear interpolation. */
#pragma once

#include <stddef.h>

/* Takes two or more items that each start with a double, in rising order of it. Returns the first
 * of the two that hold `value` between them, or of the two at the nearer end. */
static inline size_t interval_holding(const void *items, size_t item_size, size_t count,
                                      double value)
{
    size_t low = 0;
    for (size_t high = count - 1; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (*(const double *)((const char *)items + middle * item_size) <= value) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}
