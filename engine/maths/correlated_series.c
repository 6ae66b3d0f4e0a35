/* The readings get the covariance s^2 rho^|i - j|, with rho from the residuals. Noise from the
 * instrument can hide a slow wander from that, so the same is done for the means of 2, 4, 8 ...
 * readings, wherever those correlate. A regular wave is taken out first. */
#include "engine/maths/correlated.h"

#include "engine/base/units.h"
#include "engine/maths/wave.h"

#define HIGHEST_CORRELATION 0.995
/* Means count as correlated from so many standard deviations of their correlation. */
#define HINT 1.5
/* Single readings do from so many, where a choice hangs on it. */
#define PROOF 3.0
/* The variance grows by at most this factor for what the fit has taken out. A smooth disturbance
 * seems to have lost more than it has. */
#define MOST_RESTORED (4.0 / 3)
enum { FEWEST_DEGREES = 3, FEWEST_BLOCKS = 12, BLOCKS_PER_PARAMETER = 3 };

/* The residuals in blocks of `width` readings. */
typedef struct {
    size_t width;
    double blocks;
    double squares;     /* of their means */
    double observed;    /* the correlation of neighbouring means */
    double correlation; /* the same, with what the fit has taken out of it */
} Scale;

typedef struct {
    size_t from, to;
    bool restarts;
    size_t next_restart;
} Block;

/* Starts from a zeroed block. No block reaches into the next series. */
static bool next_block(const Residuals *residuals, size_t width, Block *block)
{
    const Indices *restarts = &residuals->restarts;
    block->from = block->to;
    block->restarts = !block->from;
    while (block->next_restart < restarts->count &&
           restarts->items[block->next_restart] <= block->from) {
        block->restarts = true;
        block->next_restart++;
    }
    size_t end = block->next_restart < restarts->count ? restarts->items[block->next_restart]
                                                       : residuals->count;
    block->to = block->from + width + width / 2 < end ? block->from + width : end;
    return block->from < residuals->count;
}

/* NaN if most of its readings were not used. */
static double mean_in(const Residuals *residuals, const Block *block)
{
    double sum = 0;
    size_t used = 0;
    for (size_t i = block->from; i < block->to; i++) {
        sum += isnan(residuals->values[i]) ? 0 : residuals->values[i];
        used += isnan(residuals->values[i]) ? 0 : 1;
    }
    return 2 * used > block->to - block->from ? sum / (double)used : NAN;
}

static Scale scale_of(const Residuals *residuals, size_t width)
{
    Scale scale = {.width = width};
    double products = 0;
    double previous = 0;
    for (Block block = {0}; next_block(residuals, width, &block);) {
        double mean = mean_in(residuals, &block);
        previous = block.restarts ? 0 : previous;
        if (!isnan(mean)) {
            scale.blocks++;
            scale.squares += mean * mean;
            products += mean * previous;
            previous = mean;
        }
    }
    double r = scale.observed = scale.squares > 0 ? products / scale.squares : 0;
    scale.correlation =
        fmin(fmax(r + ((double)residuals->fitted + 3 * r) / scale.blocks, 0), HIGHEST_CORRELATION);
    return scale;
}

static double redundancy_of(const Scale *scale)
{
    return (1 + scale->correlation) / (1 - scale->correlation);
}

static double variance_of_mean(const Scale *scale)
{
    return redundancy_of(scale) * scale->squares / (scale->blocks * scale->blocks);
}

/* A fit takes the k slowest waves out of the residuals, and with them more than k readings' worth
 * of a correlated noise. */
static double variance_of(const Residuals *residuals, const Scale *scale)
{
    double share = (double)residuals->fitted / scale->blocks;
    double taken = atan(redundancy_of(scale) * tan(share * PI / 2)) * 2 / PI;
    return scale->squares / scale->blocks / fmax(1 - taken, (1 - share) / MOST_RESTORED);
}

static void add_account(Arena *arena, const Residuals *residuals, const Scale *scale,
                        const double *const *weights, Covariance *covariance)
{
    size_t size = covariance->size;
    double spare = scale->blocks - (double)residuals->fitted;
    double *matrix = covariance_add(
        arena, covariance, fmin(spare, fmax(spare / redundancy_of(scale), FEWEST_DEGREES)));
    double variance = variance_of(residuals, scale);
    double *own = NEW_ARRAY(arena, double, size);
    double *earlier =
        NEW_ARRAY(arena, double, size); /* each block's weight, faded by its distance */
    for (Block block = {0}; next_block(residuals, scale->width, &block);) {
        for (size_t k = 0; k < size; k++) {
            earlier[k] = block.restarts ? 0 : scale->correlation * (earlier[k] + own[k]);
            own[k] = 0;
            for (size_t i = block.from; i < block.to; i++) {
                own[k] += weights[k][i];
            }
        }
        for (size_t j = 0; j < size; j++) {
            for (size_t k = 0; k < size; k++) {
                matrix[j * size + k] +=
                    variance * (own[j] * (own[k] + earlier[k]) + earlier[j] * own[k]);
            }
        }
    }
}

/* The next coarser scale at which the residuals correlate. False if there is none. */
static bool coarsen(const Residuals *residuals, Scale *scale)
{
    double fewest = fmax(FEWEST_BLOCKS, BLOCKS_PER_PARAMETER * (double)residuals->fitted);
    do {
        *scale = scale_of(residuals, 2 * scale->width);
    } while (scale->blocks >= fewest && scale->correlation <= HINT / sqrt(scale->blocks));
    return scale->blocks >= fewest;
}

static Covariance at_every_scale(Arena *arena, const Residuals *residuals,
                                 const double *const *weights, size_t size)
{
    Covariance covariance = {.size = size};
    Scale scale = scale_of(residuals, 1);
    do {
        add_account(arena, residuals, &scale, weights, &covariance);
    } while (coarsen(residuals, &scale));
    return covariance;
}

/* The wave might as well have come at any other phase. */
static void add_wave(Arena *arena, const Wave *wave, size_t count, const double *const *weights,
                     Covariance *covariance)
{
    size_t size = covariance->size;
    Flat *responses = NEW_ARRAY(arena, Flat, size);
    for (size_t i = 0; i < count; i++) {
        Flat phases = {wave_at(wave, (double)i), wave_at(wave, (double)i + PI / 2 / wave->pace)};
        for (size_t k = 0; k < size; k++) {
            responses[k].x += weights[k][i] * phases.x;
            responses[k].y += weights[k][i] * phases.y;
        }
    }
    for (size_t a = 0; a < covariance->accounts.count; a++) {
        for (size_t i = 0; i < size * size; i++) {
            Flat one = responses[i / size];
            Flat other = responses[i % size];
            covariance->accounts.items[a].matrix[i] += (one.x * other.x + one.y * other.y) / 2;
        }
    }
}

/* A regular wave mostly cancels, where a wander would add up, so it is taken by itself. */
Covariance series_covariance(Arena *arena, const Residuals *residuals, const double *const *weights,
                             size_t size)
{
    Wave wave;
    if (!wave_find(arena, residuals->values, residuals->count, &wave)) {
        return at_every_scale(arena, residuals, weights, size);
    }
    double *left = NEW_ARRAY(arena, double, residuals->count);
    for (size_t i = 0; i < residuals->count; i++) {
        left[i] = residuals->values[i] - wave_at(&wave, (double)i);
    }
    Residuals rest = *residuals;
    rest.values = left;
    Covariance covariance = at_every_scale(arena, &rest, weights, size);
    add_wave(arena, &wave, residuals->count, weights, &covariance);
    return covariance;
}

void fit_as_series(Arena *arena, Fit *fit, Indices restarts)
{
    Arena *scratch = arena_create();
    const double **weights = NEW_ARRAY(scratch, const double *, fit->size);
    for (size_t k = 0; k < fit->size; k++) {
        weights[k] = fit_weights_at(scratch, fit, k);
    }
    Residuals residuals = fit_residuals(fit);
    residuals.restarts = restarts;
    fit->covariance = series_covariance(arena, &residuals, weights, fit->size);
    arena_destroy(scratch);
}

/* The scale that leaves a mean least certain. */
static Scale worst_scale(const Residuals *residuals)
{
    Scale worst = scale_of(residuals, 1);
    for (Scale scale = worst; coarsen(residuals, &scale);) {
        worst = variance_of_mean(&scale) > variance_of_mean(&worst) ? scale : worst;
    }
    return worst;
}

/* The readings count only as many as the richer model leaves to spare, or a few would always favour
 * it. */
static double criterion_at(const Residuals *residuals, size_t width, size_t most_fitted,
                           double least_noise)
{
    Scale scale = scale_of(residuals, width);
    double rho = scale.correlation;
    double fresh_share = 1 - rho * rho;
    double squares = 0;
    double previous = NAN;
    double starts = 0;
    for (Block block = {0}; next_block(residuals, width, &block);) {
        double value = mean_in(residuals, &block);
        bool is_first = block.restarts || isnan(previous);
        if (!isnan(value)) {
            squares += is_first ? fresh_share * value * value : pow(value - rho * previous, 2);
            starts += is_first;
        }
        previous = value;
    }
    double n = scale.blocks;
    return (n - (double)most_fitted) * log(squares / n + least_noise * least_noise) -
           starts * log(fresh_share) + (double)residuals->fitted * log(n);
}

double series_gain(const Residuals *simple, const Residuals *rich, double least_noise)
{
    size_t width = worst_scale(rich).width;
    return criterion_at(simple, width, rich->fitted, least_noise) -
           criterion_at(rich, width, rich->fitted, least_noise);
}

double series_redundancy(const Residuals *residuals)
{
    Scale scale = scale_of(residuals, 1);
    return scale.observed > PROOF / sqrt(scale.blocks) ? redundancy_of(&scale) : 1;
}
