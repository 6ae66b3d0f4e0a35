#include "suites/positioning/passes.h"

bool passes_follow(const double *targets, const Indices *rows, double *directions)
{
    const size_t *at = rows->items;
    if (rows->count < 4) {
        return false;
    }
    double first = targets[at[1]] > targets[at[0]] ? 1 : -1;
    size_t length = 1;
    while (length < rows->count && first * (targets[at[length]] - targets[at[length - 1]]) > 0) {
        length++;
    }
    if (length < 2 || length == rows->count || rows->count % length) {
        return false;
    }
    for (size_t i = 0; i < rows->count; i++) {
        bool returns = i / length % 2;
        if (targets[at[i]] != targets[at[returns ? length - 1 - i % length : i % length]]) {
            return false;
        }
        directions[at[i]] = returns ? -first : first;
    }
    return true;
}
