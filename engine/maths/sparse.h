/* Least squares for a large system with few entries in each row. */
#pragma once

#include "engine/base/arena.h"

typedef struct {
    size_t row, column;
    double value;
} SparseEntry;

/* The entries come row by row. */
typedef struct {
    size_t rows, columns;
    LIST(SparseEntry) entries;
} SparseMatrix;

void sparse_add(Arena *arena, SparseMatrix *matrix, size_t row, size_t column, double value);
void sparse_multiply(const SparseMatrix *matrix, const double *x, double *product);

/* The Cholesky factor of the normal equations. Each of its rows is kept from its first entry on. */
typedef struct {
    const SparseMatrix *matrix;
    const size_t *places; /* of each column in the factor */
    size_t *firsts;
    double **rows;
    size_t rank;
} SparseFactor;

/* `places` orders the columns. It should keep those that share a row near each other, and put any
 * that are in many rows last. False if they are so far apart that the work would take minutes. */
bool sparse_factor(Arena *arena, const SparseMatrix *matrix, const size_t *places,
                   SparseFactor *factor);

/* Where the system leaves something open, this is one of its solutions. */
NEVER_NULL double *sparse_solve(Arena *arena, const SparseFactor *factor, const double *observed);
