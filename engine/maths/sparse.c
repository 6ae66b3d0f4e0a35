#include "engine/maths/sparse.h"

#include "engine/maths/vector.h"

#include <math.h>
#include <string.h>

/* A column with less than this share of its own follows from those before it. */
#define DEPENDENT 1e-10
#define MOST_PRODUCTS 1e10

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

static double *entry_at(const SparseFactor *factor, size_t row, size_t column)
{
    return &factor->rows[row][column - factor->firsts[row]];
}

/* Takes each two entries of a row: to find the factor's outline, or once it has rows, to fill it.
 */
static void enter_products(const SparseFactor *factor)
{
    const SparseEntry *entries = factor->matrix->entries.items;
    for (size_t a = 0, start = 0; a < factor->matrix->entries.count; a++) {
        start = entries[a].row == entries[start].row ? start : a;
        for (size_t b = start; b <= a; b++) {
            size_t one = factor->places[entries[a].column];
            size_t other = factor->places[entries[b].column];
            size_t row = one > other ? one : other;
            size_t column = one > other ? other : one;
            if (factor->rows) {
                *entry_at(factor, row, column) += entries[a].value * entries[b].value;
            } else if (column < factor->firsts[row]) {
                factor->firsts[row] = column;
            }
        }
    }
}

/* A dependent column has 0 on the diagonal, and so takes no part. */
static double divided(const SparseFactor *factor, double value, size_t row)
{
    double diagonal = *entry_at(factor, row, row);
    return diagonal > 0 ? value / diagonal : 0;
}

static void factor_row(SparseFactor *factor, size_t row)
{
    size_t first = factor->firsts[row];
    for (size_t column = first; column < row; column++) {
        size_t from = first > factor->firsts[column] ? first : factor->firsts[column];
        double *entry = entry_at(factor, row, column);
        *entry = divided(factor,
                         *entry - dot_product(entry_at(factor, row, from),
                                              entry_at(factor, column, from), column - from),
                         column);
    }
    double *diagonal = entry_at(factor, row, row);
    double own = *diagonal - dot_product(factor->rows[row], factor->rows[row], row - first);
    *diagonal = own > DEPENDENT * *diagonal ? sqrt(own) : 0;
    factor->rank += *diagonal > 0;
}

bool sparse_factor(Arena *arena, const SparseMatrix *matrix, const size_t *places,
                   SparseFactor *factor)
{
    size_t size = matrix->columns;
    *factor = (SparseFactor){matrix, places, .firsts = NEW_ARRAY(arena, size_t, size)};
    for (size_t row = 0; row < size; row++) {
        factor->firsts[row] = row;
    }
    enter_products(factor);
    double entries = 0;
    double products = 0; /* roughly: each entry takes as many as a mean row has */
    for (size_t row = 0; row < size; row++) {
        double length = (double)(row - factor->firsts[row]);
        products += length * entries / (double)(row + 1);
        entries += length;
    }
    if (products > MOST_PRODUCTS) {
        return false;
    }
    factor->rows = NEW_ARRAY(arena, double *, size);
    for (size_t row = 0; row < size; row++) {
        factor->rows[row] = NEW_ARRAY(arena, double, row - factor->firsts[row] + 1);
    }
    enter_products(factor);
    for (size_t row = 0; row < size; row++) {
        factor_row(factor, row);
    }
    return true;
}

double *sparse_solve(Arena *arena, const SparseFactor *factor, const double *observed)
{
    const SparseMatrix *matrix = factor->matrix;
    double *work = NEW_ARRAY(arena, double, matrix->columns);
    for (const SparseEntry *e = matrix->entries.items;
         e < matrix->entries.items + matrix->entries.count; e++) {
        work[factor->places[e->column]] += e->value * observed[e->row];
    }
    for (size_t row = 0; row < matrix->columns; row++) {
        size_t first = factor->firsts[row];
        work[row] = divided(
            factor, work[row] - dot_product(factor->rows[row], work + first, row - first), row);
    }
    for (size_t row = matrix->columns; row-- > 0;) {
        size_t first = factor->firsts[row];
        const double *entries = factor->rows[row];
        double solved = work[row] = divided(factor, work[row], row);
        for (size_t column = first; column < row; column++) {
            work[column] -= entries[column - first] * solved;
        }
    }
    double *solution = NEW_ARRAY(arena, double, matrix->columns);
    for (size_t column = 0; column < matrix->columns; column++) {
        solution[column] = work[factor->places[column]];
    }
    return solution;
}
