#include "engine/maths/covariance.h"

#include <math.h>

double *covariance_add(Arena *arena, Covariance *covariance, double freedom)
{
    double *matrix = NEW_ARRAY(arena, double, covariance->size * covariance->size);
    LIST_PUSH(arena, &covariance->accounts, (Account){matrix, freedom});
    return matrix;
}

static double expanded(const Account *account, double variance)
{
    return coverage_factor(account->freedom) * sqrt(variance < 0 ? 0 : variance);
}

double covariance_uncertainty(const Covariance *covariance, const double *gradient)
{
    size_t size = covariance->size;
    double largest = NAN;
    for (size_t a = 0; a < covariance->accounts.count; a++) {
        const Account *account = &covariance->accounts.items[a];
        double variance = 0;
        for (size_t i = 0; i < size; i++) {
            for (size_t j = 0; j < size && gradient[i] != 0; j++) {
                variance += gradient[i] * account->matrix[i * size + j] * gradient[j];
            }
        }
        largest = fmax(largest, expanded(account, variance));
    }
    return largest;
}

double covariance_uncertainty_at(const Covariance *covariance, size_t index)
{
    double largest = NAN;
    for (size_t a = 0; a < covariance->accounts.count; a++) {
        const Account *account = &covariance->accounts.items[a];
        largest = fmax(largest, expanded(account, account->matrix[index * (covariance->size + 1)]));
    }
    return largest;
}
