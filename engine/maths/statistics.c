#include "engine/maths/statistics.h"

#include "engine/base/units.h"

#include <math.h>
#include <stdlib.h>

void tally_add(Tally *tally, double value)
{
    if (!tally->count++) {
        tally->low = tally->high = value;
    }
    /* Welford's update keeps its digits when the values share a large offset. */
    double step = value - tally->mean;
    tally->mean += step / (double)tally->count;
    tally->scatter += step * (value - tally->mean);
    tally->low = value < tally->low ? value : tally->low;
    tally->high = value > tally->high ? value : tally->high;
}

Tally tally_of(const double *values, size_t count)
{
    Tally tally = {0};
    for (size_t i = 0; i < count; i++) {
        tally_add(&tally, values[i]);
    }
    return tally;
}

double tally_mean(const Tally *tally)
{
    return tally->count ? tally->mean : NAN;
}

double tally_deviation(const Tally *tally)
{
    return tally->count > 1 ? sqrt(tally->scatter / (double)(tally->count - 1)) : NAN;
}

double tally_rms(const Tally *tally)
{
    return tally->count ? sqrt(tally->mean * tally->mean + tally->scatter / (double)tally->count)
                        : NAN;
}

double tally_range(const Tally *tally)
{
    return isnan(tally_mean(tally)) ? NAN : tally->high - tally->low;
}

double tally_largest(const Tally *tally)
{
    return isnan(tally_mean(tally)) ? NAN : fmax(fabs(tally->low), fabs(tally->high));
}

Estimate tally_estimate(const Tally *tally)
{
    double count = (double)tally->count;
    return (Estimate){tally_mean(tally),
                      coverage_factor(count - 1) * tally_deviation(tally) / sqrt(count)};
}

static int compare_numbers(const void *a, const void *b)
{
    double x = *(const double *)a;
    double y = *(const double *)b;
    return (x > y) - (x < y);
}

void sort_numbers(double *values, size_t count)
{
    if (count > 1) {
        qsort(values, count, sizeof *values, compare_numbers);
    }
}

/* Hoare's selection. */
double select_rank(double *values, size_t count, size_t rank)
{
    ptrdiff_t target = (ptrdiff_t)rank;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        double pivot = values[low + (high - low) * 5 / 13];
        ptrdiff_t i = low;
        ptrdiff_t j = high;
        while (i <= j) {
            while (values[i] < pivot) {
                i++;
            }
            while (values[j] > pivot) {
                j--;
            }
            if (i <= j) {
                double swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < target ? i : low;
        high = target < i ? j : high;
    }
    return values[rank];
}

double median_in_place(double *values, size_t count)
{
    if (!count) {
        return NAN;
    }
    double upper = select_rank(values, count, count / 2);
    return count % 2 ? upper : (upper + select_rank(values, count / 2, count / 2 - 1)) / 2;
}

double median_of_five(const void *values, size_t stride, size_t count, size_t at)
{
    double window[5];
    size_t first = at < 2 ? 0 : at + 3 > count ? count - 5 : at - 2;
    for (size_t i = 0; i < 5; i++) {
        window[i] = *(const double *)((const char *)values + (first + i) * stride);
    }
    return median_in_place(window, 5);
}

Gap widest_gap(Arena *arena, const double *values, size_t count)
{
    double *steps = NEW_ARRAY(arena, double, count);
    size_t widest = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        steps[i] = values[i + 1] - values[i];
        widest = steps[i] > steps[widest] ? i : widest;
    }
    return (Gap){values[widest], values[widest + 1], median_in_place(steps, count - 1)};
}

double normal_cdf(double z)
{
    return erfc(-z / sqrt(2)) / 2;
}

double coverage_factor(double degrees_of_freedom)
{
    double n = degrees_of_freedom;
    double p = erf(sqrt(2));
    if (!(n >= 1)) {
        return NAN;
    }
    /* One and two degrees have closed forms. Fractions round down, to the safe side. */
    if (n < 3) {
        return n < 2 ? tan(PI * p / 2) : p * sqrt(2 / (1 - p * p));
    }
    /* Fisher's series in 1/n at z = 2 (Abramowitz and Stegun 26.7.5), within 0.2 % from n = 3. */
    return 2 + (2.5 + (3.0625 + (2.953125 + 1.8369140625 / n) / n) / n) / n;
}

/* With t = sqrt(n) cot(a), the tail is the integral of sin^(n - 1) from 0 to a, suitably scaled. It
 * is summed in small steps from where it is still negligible, until it has the wanted size. */
double student_quantile(double tail, double degrees_of_freedom)
{
    enum { STEPS = 2000 };
    double n = degrees_of_freedom;
    if (!(n >= 1)) {
        return NAN;
    }
    double left = tail * sqrt(PI) * exp(lgamma(n / 2) - lgamma((n + 1) / 2));
    double angle = asin(exp(-60 / n));
    double step = (PI / 2 - angle) / STEPS;
    for (int i = 0; i < STEPS; i++) {
        double density = pow(sin(angle + step / 2), n - 1);
        if (density * step >= left) {
            return sqrt(n) / tan(angle + left / density);
        }
        left -= density * step;
        angle += step;
    }
    return 0;
}
