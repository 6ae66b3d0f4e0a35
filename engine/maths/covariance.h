/* How estimates err together, and the expanded uncertainty of any function of them. */
#pragma once

#include "engine/maths/statistics.h"

/* One way to work out the covariance, and how many degrees of freedom it rests on. */
typedef struct {
    double *matrix;
    double freedom;
} Account;

/* Each account sees one kind of error, so the one that gives the most is believed. With no account,
 * nothing is known. */
typedef struct {
    size_t size;
    LIST(Account) accounts;
} Covariance;

/* Returns the new account's matrix, zeroed, to be filled in. */
NEVER_NULL double *covariance_add(Arena *arena, Covariance *covariance, double freedom);

double covariance_uncertainty(const Covariance *covariance, const double *gradient);

/* That of one of the estimates. */
double covariance_uncertainty_at(const Covariance *covariance, size_t index);
