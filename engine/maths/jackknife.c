#include "engine/maths/jackknife.h"

#include <string.h>

/* How the parameters move without the block: the fit of the others' residuals. NULL if they do not
 * determine it. */
static const double *shift_without(Arena *arena, const Fit *fit, const size_t *blocks, size_t block,
                                   bool *is_empty)
{
    double *design = NEW_ARRAY(arena, double, fit->count * fit->size);
    double *residuals = NEW_ARRAY(arena, double, fit->count);
    size_t kept = 0;
    for (size_t i = 0; i < fit->count; i++) {
        if (blocks[i] != block) {
            memcpy(design + kept * fit->size, fit->design + i * fit->size,
                   fit->size * sizeof *design);
            residuals[kept++] = fit->residuals[i];
        }
    }
    Fit rest;
    *is_empty = kept == fit->count;
    return fit_linear(arena, design, residuals, kept, fit->size, &rest) ? rest.parameters : NULL;
}

void fit_add_jackknife(Arena *arena, Fit *fit, const size_t *blocks, size_t count)
{
    Arena *scratch = arena_create();
    size_t size = fit->size;
    double *products = NEW_ARRAY(scratch, double, size *size);
    double *sums = NEW_ARRAY(scratch, double, size);
    double used = 0;
    bool is_possible = true;
    for (size_t block = 0; block < count && is_possible; block++) {
        bool is_empty;
        const double *shift = shift_without(scratch, fit, blocks, block, &is_empty);
        is_possible = shift != NULL;
        used += !is_empty;
        for (size_t j = 0; shift && !is_empty && j < size; j++) {
            sums[j] += shift[j];
            for (size_t k = 0; k < size; k++) {
                products[j * size + k] += shift[j] * shift[k];
            }
        }
    }
    double *matrix = is_possible ? covariance_add(arena, &fit->covariance, used - 1) : NULL;
    for (size_t j = 0; matrix && j < size; j++) {
        for (size_t k = 0; k < size; k++) {
            matrix[j * size + k] =
                (used - 1) / used * (products[j * size + k] - sums[j] * sums[k] / used);
        }
    }
    arena_destroy(scratch);
}
