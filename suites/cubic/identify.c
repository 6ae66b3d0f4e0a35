#include "suites/cubic/identify.h"

#include "engine/base/text.h"
#include "engine/maths/fit.h"

#include <string.h>

/* A pattern is weighed per mm of a length, or per rad of an angle at this lever in mm. One that has
 * less than NEGLIGIBLE of its own would turn 0.1 um of noise into 100 um. */
#define USUAL_LEVER 50.0
#define NEGLIGIBLE 1e-3

enum { TILTED = ZONES - 1, ROUNDS = 3 };

typedef struct {
    double of[ERRORS][ZONES];
} Patterns;

const char *error_name(Arena *arena, size_t error)
{
    return text_split(arena, ERROR_NAMES, '|').items[error];
}

static Patterns patterns_of(const Cutting *cutting, const Piece *piece)
{
    Patterns patterns;
    for (size_t e = 0; e < ERRORS; e++) {
        cutting_sensitivity(cutting, piece, e, patterns.of[e]);
        for (size_t z = 0; error_is_angle(e) && z < ZONES; z++) {
            patterns.of[e][z] /= USUAL_LEVER;
        }
    }
    return patterns;
}

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (size_t z = 0; z < ZONES; z++) {
        sum += a[z] * b[z];
    }
    return sum;
}

/* Gram-Schmidt over the errors whose bits are set. */
static size_t rank_of(Patterns patterns, unsigned errors)
{
    size_t rank = 0;
    for (size_t e = 0; e < ERRORS; e++) {
        const double *own = patterns.of[e];
        double square = dot(own, own);
        if (!(errors >> e & 1) || square < NEGLIGIBLE * NEGLIGIBLE) {
            continue;
        }
        rank++;
        for (size_t later = e + 1; later < ERRORS; later++) {
            double share = dot(patterns.of[later], own) / square;
            for (size_t z = 0; z < ZONES; z++) {
                patterns.of[later][z] -= share * own[z];
            }
        }
    }
    return rank;
}

/* Levelling and uneven scanning add faint patterns, which must not be what tells two errors apart.
 */
static Patterns plain_patterns(const Cutting *cutting, const Piece *piece)
{
    Piece plain =
        piece_of_heights((double[ZONES]){0}, 3 * piece->footprints[1].centroid.x, LEVEL_NONE);
    return patterns_of(cutting, &plain);
}

size_t identifiable_count(const Cutting *cutting, const Piece *piece)
{
    return rank_of(plain_patterns(cutting, piece), (1U << ERRORS) - 1);
}

static bool check_separable(Arena *arena, const Patterns *patterns, unsigned chosen, Error *error)
{
    Strings idle = {0};
    Strings alike = {0};
    for (size_t e = 0; e < ERRORS; e++) {
        if (chosen >> e & 1 &&
            rank_of(*patterns, chosen & ~(1U << e)) >= rank_of(*patterns, chosen)) {
            LIST_PUSH(arena, rank_of(*patterns, 1U << e) ? &alike : &idle, error_name(arena, e));
        }
    }
    const char *no_effect = idle.count
                                ? arena_printf(arena, "%s cannot change the heights of this piece",
                                               text_join(arena, idle, " and "))
                                : "";
    const char *confused = alike.count ? arena_printf(arena, "the heights cannot tell %s apart",
                                                      text_join(arena, alike, " and "))
                                       : "";
    return (!idle.count && !alike.count) ||
           FAIL(error, NOWHERE,
                "%s%s%s; identify fewer errors, and measure the others in another way", no_effect,
                idle.count && alike.count ? ", and " : "", confused);
}

/* The errors left out that could stand in for `e` without the heights showing it. */
static const char *aliases_of(Arena *arena, const Patterns *patterns, unsigned chosen, size_t e)
{
    Strings names = {0};
    size_t rank = rank_of(*patterns, chosen);
    for (size_t other = 0; other < ERRORS; other++) {
        unsigned with = chosen | 1U << other;
        if (with != chosen && rank_of(*patterns, with) == rank &&
            rank_of(*patterns, with & ~(1U << e)) == rank) {
            LIST_PUSH(arena, &names, error_name(arena, other));
        }
    }
    return names.count ? text_join(arena, names, ", ") : NULL;
}

/* A scan gives each height an uncertainty. Nine bare heights, or a misfit beyond the scan's noise,
 * take theirs from the residuals, and zone I is then taken to err as the others do. */
static double uncertainty_of(Arena *arena, const Piece *piece, const Fit *fit, size_t parameter)
{
    double weights[ZONES] = {0};
    memcpy(weights + 1, fit_weights_at(arena, fit, parameter), TILTED * sizeof *weights);
    double on_zone_i = TILTED * tally_of(weights + 1, TILTED).mean;
    double of_misfit = coverage_factor((double)(fit->count - fit->size)) *
                       sqrt(fit->variance * (dot(weights, weights) + on_zone_i * on_zone_i));
    double noise = piece_uncertainty(piece, (double[ZONES]){[ZONES - 1] = 1}) / 2;
    double of_noise = piece_uncertainty(piece, weights);
    return sqrt(fit->variance) <= 3 * noise ? of_noise
                                            : hypot(isnan(of_noise) ? 0 : of_noise, of_misfit);
}

bool identify(Arena *arena, Cutting *cutting, const Piece *piece, Indices chosen,
              Identified *identified, Error *error)
{
    Patterns patterns = patterns_of(cutting, piece);
    unsigned mask = 0;
    double design[TILTED * ERRORS];
    for (size_t j = 0; j < chosen.count; j++) {
        size_t e = chosen.items[j];
        mask |= 1U << e;
        for (size_t z = 1; z < ZONES; z++) {
            design[(z - 1) * chosen.count + j] =
                patterns.of[e][z] * (error_is_angle(e) ? USUAL_LEVER : 1);
        }
    }
    Patterns plain = plain_patterns(cutting, piece);
    if (!check_separable(arena, &plain, mask, error) ||
        !check_separable(arena, &patterns, mask, error)) {
        return false;
    }
    double measured[ZONES];
    piece_heights(piece, piece->facets, measured);
    Fit fit;
    for (int round = 0; round < ROUNDS; round++) {
        double left[ZONES];
        cutting_heights(cutting, piece, left);
        for (size_t z = 0; z < ZONES; z++) {
            left[z] = measured[z] - left[z];
        }
        if (!fit_linear(arena, design, left + 1, TILTED, chosen.count, &fit)) {
            return FAIL(error, NOWHERE,
                        "the heights do not determine these errors; identify fewer");
        }
        for (size_t j = 0; j < chosen.count; j++) {
            cutting->errors[chosen.items[j]] += fit.parameters[j];
        }
    }
    for (size_t j = 0; j < chosen.count; j++) {
        size_t e = chosen.items[j];
        identified->values[e] =
            (Estimate){cutting->errors[e], uncertainty_of(arena, piece, &fit, j)};
        identified->aliases[e] = aliases_of(arena, &plain, mask, e);
    }
    return true;
}
