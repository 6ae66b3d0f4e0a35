#include "engine/maths/sparse.h"

#include <string.h>

#define SQUARED_TOLERANCE 1e-26
enum { STEPS_PER_UNKNOWN = 10 };

void sparse_add(Arena *arena, SparseMatrix *matrix, size_t row, size_t column, double value)
{
    LIST_PUSH(arena, &matrix->entries, (SparseEntry){row, column, value});
    matrix->rows = row >= matrix->rows ? row + 1 : matrix->rows;
}

void sparse_multiply(const SparseMatrix *matrix, const double *x, double *product)
{
    memset(product, 0, matrix->rows * sizeof *product);
    for (const SparseEntry *e = matrix->entries.items;
         e < matrix->entries.items + matrix->entries.count; e++) {
        product[e->row] += e->value * x[e->column];
    }
}

static void multiply_transposed(const SparseMatrix *matrix, const double *y, double *product)
{
    memset(product, 0, matrix->columns * sizeof *product);
    for (const SparseEntry *e = matrix->entries.items;
         e < matrix->entries.items + matrix->entries.count; e++) {
        product[e->column] += e->value * y[e->row];
    }
}

static double square_of(const double *v, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += v[i] * v[i];
    }
    return sum;
}

/* to = keep * to + factor * v */
static void combine(double *to, double keep, double factor, const double *v, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[i] = keep * to[i] + factor * v[i];
    }
}

double *sparse_solve(Arena *arena, const SparseMatrix *matrix, const double *observed)
{
    size_t m = matrix->rows;
    size_t n = matrix->columns;
    double *x = NEW_ARRAY(arena, double, n);
    double *direction = NEW_ARRAY(arena, double, n);
    double *gradient = NEW_ARRAY(arena, double, n);
    double *image = NEW_ARRAY(arena, double, m);
    double *residual = (double *)arena_copy(arena, observed, m * sizeof *observed);
    double first = 0;
    double previous = 1;
    for (size_t step = 0; step < STEPS_PER_UNKNOWN * n; step++) {
        multiply_transposed(matrix, residual, gradient);
        double square = square_of(gradient, n);
        first = step ? first : square;
        if (!(square > SQUARED_TOLERANCE * first)) {
            break;
        }
        combine(direction, square / previous, 1, gradient, n);
        sparse_multiply(matrix, direction, image);
        double length = square / square_of(image, m);
        combine(x, 1, length, direction, n);
        combine(residual, 1, -length, image, m);
        previous = square;
    }
    return x;
}
