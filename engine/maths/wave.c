#include "engine/maths/wave.h"

#include "engine/base/units.h"

#include <math.h>

/* The search runs on the means of blocks, from one period to one in four blocks, first in
 * coarse steps of a period and then in fine ones. */
enum { MOST_BLOCKS = 256, FEWEST_BLOCKS = 24, BLOCKS_PER_PERIOD = 4, FINE_STEPS = 16 };
#define FEWEST_PERIODS 2.5
#define COARSE_STEP 0.25
/* A wave must explain so many times the variance that it leaves, */
#define CLEAR 30.0
/* and what it leaves may have this share of its covariance between neighbours. */
#define MOST_LEFT 0.2

double wave_at(const Wave *wave, double i)
{
    return wave->cosine * cos(wave->pace * i) + wave->sine * sin(wave->pace * i);
}

/* Fills in the two amplitudes by least squares, and returns the sum of squares that they explain.
 */
static double fit_wave(const double *values, size_t count, Wave *wave)
{
    const double turn[] = {cos(wave->pace), sin(wave->pace)};
    double c = 1;
    double s = 0;
    double cc = 0, cs = 0, ss = 0, cv = 0, sv = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            cc += c * c, cs += c * s, ss += s * s;
            cv += c * values[i], sv += s * values[i];
        }
        double next = c * turn[0] - s * turn[1];
        s = s * turn[0] + c * turn[1];
        c = next;
    }
    wave->cosine = (ss * cv - cs * sv) / (cc * ss - cs * cs);
    wave->sine = (cc * sv - cs * cv) / (cc * ss - cs * cs);
    return wave->cosine * cv + wave->sine * sv;
}

/* In periods over all the values. */
static double best_frequency(const double *values, size_t count, double from, double step,
                             size_t steps)
{
    double best = from;
    double most = 0;
    for (size_t i = 0; i <= steps; i++) {
        double periods = from + step * (double)i;
        double explained =
            fit_wave(values, count, &(Wave){.pace = 2 * PI * periods / (double)count});
        best = explained > most ? periods : best;
        most = fmax(most, explained);
    }
    return best;
}

static Numbers block_means(Arena *arena, const double *values, size_t count, size_t width)
{
    Numbers means = {0};
    for (size_t from = 0; from + width <= count; from += width) {
        double sum = 0;
        double used = 0;
        for (size_t i = from; i < from + width; i++) {
            sum += isnan(values[i]) ? 0 : values[i];
            used += isnan(values[i]) ? 0 : 1;
        }
        LIST_PUSH(arena, &means, sum / used);
    }
    return means;
}

static bool stands_out(const double *values, size_t count, const Wave *wave, double explained)
{
    double used = 0;
    double squares = 0;
    double products = 0;
    double previous = 0;
    for (size_t i = 0; i < count; i++) {
        double left = values[i] - wave_at(wave, (double)i);
        if (!isnan(left)) {
            used++;
            squares += left * left;
            products += left * previous;
            previous = left;
        }
    }
    return explained > CLEAR * squares / used && products < MOST_LEFT * explained;
}

bool wave_find(Arena *arena, const double *values, size_t count, Wave *wave)
{
    size_t width = 1 + count / MOST_BLOCKS;
    Numbers means = block_means(arena, values, count, width);
    if (means.count < FEWEST_BLOCKS) {
        return false;
    }
    double most = (double)means.count / BLOCKS_PER_PERIOD;
    double periods = best_frequency(means.items, means.count, 1, COARSE_STEP,
                                    (size_t)((most - 1) / COARSE_STEP));
    periods = best_frequency(means.items, means.count, periods - COARSE_STEP,
                             2 * COARSE_STEP / FINE_STEPS, FINE_STEPS);
    wave->pace = 2 * PI * periods / (double)(means.count * width);
    return periods >= FEWEST_PERIODS &&
           stands_out(values, count, wave, fit_wave(values, count, wave));
}
