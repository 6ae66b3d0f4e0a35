/* Least squares for a large system with few entries in each row. */
#pragma once

#include "engine/base/arena.h"

typedef struct {
    size_t row, column;
    double value;
} SparseEntry;

typedef struct {
    size_t rows, columns;
    LIST(SparseEntry) entries;
} SparseMatrix;

void sparse_add(Arena *arena, SparseMatrix *matrix, size_t row, size_t column, double value);
void sparse_multiply(const SparseMatrix *matrix, const double *x, double *product);

/* Conjugate gradients on the normal equations. Where the system leaves something open, this is the
 * solution of least length. */
NEVER_NULL double *sparse_solve(Arena *arena, const SparseMatrix *matrix, const double *observed);
