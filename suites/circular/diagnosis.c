#include "suites/circular/diagnosis.h"

#include "engine/maths/correlated.h"
#include "engine/maths/jackknife.h"
#include "engine/maths/noise.h"
#include "engine/maths/span.h"
#include "engine/maths/zone.h"

/* After an axis reverses, this much of the circle is left to its spike. The sector starts a little
 * early, as an angle is not known so well that a sample on the edge could be given a side. */
#define SECTOR (10 * DEG)
#define EARLY (0.05 * DEG)
/* The servo's lag may delay the reversal by this much. */
#define LATE (0.25 * DEG)

/* A term has a value if this path makes it at most so many times as uncertain as two whole turns
 * would. */
#define MOST_AMPLIFIED 25.0

enum { CIRCLE_TERMS = 3, SPARE_SAMPLES = 3, SLICES = 12 };

typedef struct {
    size_t axis; /* that reversed last */
    double since;
} Reversal;

static Reversal last_reversal(const Sample *sample)
{
    double along = way_sign(sample->way) * sample->angle + EARLY + 2 * PI;
    double quarters = floor(along / (PI / 2));
    return (Reversal){(size_t)quarters % 2, along - quarters * PI / 2 - EARLY};
}

static bool terms_of(const Sample *sample, double *terms)
{
    double c = sample->cosine;
    double s = sample->sine;
    double sign = way_sign(sample->way);
    double su = copysign(1, -sign * s - EARLY * c);
    double sv = copysign(1, sign * c - EARLY * s);
    const double all[FITTED_TERMS] = {[TERM_RADIUS] = 1,
                                      [TERM_CENTRE_U] = c,
                                      [TERM_CENTRE_V] = s,
                                      [TERM_BACKLASH] = -su * c / 2,
                                      [TERM_BACKLASH + 1] = -sv * s / 2,
                                      [TERM_STRAIGHTNESS] = c * c * s,
                                      [TERM_STRAIGHTNESS + 1] = s * s * c,
                                      [TERM_PLAY] = su * s / 2,
                                      [TERM_PLAY + 1] = sv * c / 2,
                                      [TERM_SQUARENESS] = -s * c,
                                      [TERM_SCALE] = (c * c - s * s) / 2,
                                      [TERM_SERVO] = sign * s * c};
    for (size_t k = 0; k < FITTED_TERMS; k++) {
        terms[k] = all[k];
    }
    return last_reversal(sample).since > SECTOR + 1e-9;
}

static const Basis MODEL = {FITTED_TERMS, terms_of, BOTH_WAYS};

/* The mean square of the part of a term that no mixture of the others can imitate. */
static double own_part(Arena *arena, const Blocks *blocks, size_t term)
{
    size_t count = blocks->observed.count;
    Span others = span_create(arena, count, FITTED_TERMS);
    double *own = NEW_ARRAY(arena, double, count);
    for (size_t k = 0; k < FITTED_TERMS; k++) {
        if (k != term) {
            span_add(&others, blocks->design.items + k, FITTED_TERMS);
        }
    }
    for (size_t i = 0; i < count; i++) {
        own[i] = blocks->design.items[i * FITTED_TERMS + term];
    }
    return span_remove(&others, own) / (double)count;
}

static Blocks two_whole_turns(Arena *arena)
{
    Path path = {0};
    path_start_pass(arena, &path);
    for (int i = 0; i < 144; i++) {
        path_add(arena, &path, (i + 0.5) * 5 * DEG, 0, i < 72 ? CCW : CW);
    }
    return path_blocks(arena, &path, &MODEL);
}

/* A ripple of the machine's own is met again at the same angle in every pass, which a series does
 * not know. */
static void allow_for_ripple(Arena *arena, Fit *fit, const Blocks *blocks)
{
    Residuals residuals = fit_residuals(fit);
    size_t *slices = NEW_ARRAY(arena, size_t, fit->count);
    for (size_t i = 0; i < fit->count; i++) {
        slices[i] = (size_t)lround(blocks->angles.items[i] / (2 * PI) * SLICES) % SLICES;
    }
    if (series_redundancy(&residuals) > 1) {
        fit_add_jackknife(arena, fit, slices, SLICES);
    }
}

/* Every term that adds something stays in the fit, since without it the others would be wrong. */
static bool fit_model(Arena *arena, const Blocks *blocks, Estimate fitted[FITTED_TERMS])
{
    size_t count = blocks->observed.count;
    Span span = span_create(arena, count, FITTED_TERMS);
    size_t kept[FITTED_TERMS] = {0};
    for (size_t k = 0; count && k < FITTED_TERMS; k++) {
        kept[span.rank] = k;
        span_add(&span, blocks->design.items + k, FITTED_TERMS);
    }
    double *design = NEW_ARRAY(arena, double, count *span.rank);
    for (size_t i = 0; i < count * span.rank; i++) {
        design[i] = blocks->design.items[i / span.rank * FITTED_TERMS + kept[i % span.rank]];
    }
    Fit fit;
    if (count < span.rank + SPARE_SAMPLES ||
        !fit_linear(arena, design, blocks->observed.items, count, span.rank, &fit)) {
        return false;
    }
    fit_as_series(arena, &fit, blocks->restarts);
    allow_for_ripple(arena, &fit, blocks);
    for (size_t k = 0; k < span.rank; k++) {
        fitted[kept[k]] = fit_estimate(&fit, k);
    }
    return true;
}

/* The model has an axis cross its backlash at once. A real one stands still until the screw has
 * taken up the play, so at first anything between the two sides is backlash, and no spike. */
static double residual_of(const Sample *sample, const Estimate *fitted, double radius,
                          bool *is_fitted)
{
    double terms[FITTED_TERMS];
    *is_fitted = terms_of(sample, terms);
    double residual = sample->deviation;
    for (size_t k = 0; k < FITTED_TERMS; k++) {
        residual -= fitted[k].value * terms[k];
    }
    Reversal reversal = last_reversal(sample);
    double backlash = fitted[TERM_BACKLASH + reversal.axis].value;
    if (*is_fitted || reversal.since > LATE + sqrt(2 * fabs(backlash) / radius)) {
        return residual;
    }
    double before = residual + 2 * backlash * terms[TERM_BACKLASH + reversal.axis];
    return residual * before < 0 ? 0 : fabs(before) < fabs(residual) ? before : residual;
}

static void find_spike(Diagnosis *diagnosis, size_t axis, Numbers residuals, const Tally *around)
{
    Tally all = tally_of(residuals.items, residuals.count);
    Estimate backlash = diagnosis->terms[TERM_BACKLASH + axis];
    double spare = fmax((double)diagnosis->unexplained.count - FITTED_TERMS, SPARE_SAMPLES);
    Noise noise = {fmax(tally_rms(&diagnosis->unexplained), tally_rms(around)) *
                       sqrt(1 + FITTED_TERMS / spare),
                   spare};
    if (!residuals.count || isnan(backlash.value)) {
        return;
    }
    diagnosis->terms[TERM_SPIKE + axis] =
        (Estimate){all.high > -all.low ? all.high : all.low,
                   hypot(uncertainty_of_peak(residuals, noise), backlash.uncertainty)};
    diagnosis->ranges[TERM_SPIKE + axis] = tally_largest(&all);
}

static void study_residuals(Arena *arena, const Path *path, const Estimate *fitted, double radius,
                            Diagnosis *diagnosis)
{
    Points plain = {0};
    Numbers in_sectors[2] = {0};
    Tally around[2] = {0}; /* near each axis's reversals, where its vibration is radial */

    for (size_t i = 0; i < path->samples.count; i++) {
        const Sample *sample = &path->samples.items[i];
        bool is_fitted;
        double residual = diagnosis->residuals[i] = residual_of(sample, fitted, radius, &is_fitted);
        if (is_fitted) {
            tally_add(&diagnosis->unexplained, residual);
            tally_add(&around[fabs(sample->sine) > fabs(sample->cosine)], residual);
            LIST_PUSH(arena, &plain, vec3((double)plain.count, 0, residual));
        } else {
            Numbers *own = &in_sectors[last_reversal(sample).axis];
            LIST_PUSH(arena, own, residual);
        }
    }
    Scatter scatter = {0};
    scatter_add_along(&scatter, plain);
    diagnosis->noise = scatter_noise(scatter);
    for (size_t axis = 0; axis < 2; axis++) {

        find_spike(diagnosis, axis, in_sectors[axis], &around[axis]);
    }
}

/* Of the terms that are `chosen` together, about their own best circle. A few hundred samples show
 * it. */
static double range_of(Arena *arena, const Path *path, const Estimate *fitted, const bool *chosen)
{
    size_t stride = 1 + path->samples.count / 1500;
    Points pattern = {0};
    PlaneSums sums = {0};
    for (size_t i = 0; i < path->samples.count; i += stride) {
        double terms[FITTED_TERMS];
        terms_of(&path->samples.items[i], terms);
        Vec3 point = vec3(terms[TERM_CENTRE_U], terms[TERM_CENTRE_V], 0);
        for (size_t k = CIRCLE_TERMS; k < FITTED_TERMS; k++) {
            point.z += chosen[k] ? fitted[k].value * terms[k] : 0;
        }
        LIST_PUSH(arena, &pattern, point);
        plane_sums_add(&sums, point);
    }
    return zone_at_slope(pattern, plane_of_sums(&sums).slope).width;
}

Diagnosis diagnose(Arena *arena, const Path *path, const Coverage coverages[BOTH_WAYS],
                   double radius)
{
    Diagnosis diagnosis = {.noise = {NAN, 0},
                           .residuals = NEW_ARRAY(arena, double, path->samples.count)};
    Blocks blocks = path_blocks(arena, path, &MODEL);
    Blocks ideal = two_whole_turns(arena);
    Estimate fitted[FITTED_TERMS] = {0};
    bool is_joint[FITTED_TERMS] = {0};
    for (size_t k = 0; k < TERMS; k++) {
        diagnosis.terms[k] = (Estimate){NAN, NAN};
    }
    if (!fit_model(arena, &blocks, fitted)) {
        return diagnosis;
    }
    for (size_t k = CIRCLE_TERMS; k < FITTED_TERMS; k++) {
        bool alone[FITTED_TERMS] = {0};
        alone[k] = true;
        is_joint[k] = own_part(arena, &blocks, k) * MOST_AMPLIFIED * MOST_AMPLIFIED <
                      own_part(arena, &ideal, k);
        diagnosis.terms[k] = is_joint[k] ? diagnosis.terms[k] : fitted[k];
        diagnosis.ranges[k] = is_joint[k] ? 0 : range_of(arena, path, fitted, alone);
    }
    diagnosis.joint_range = range_of(arena, path, fitted, is_joint);
    study_residuals(arena, path, fitted, radius, &diagnosis);
    for (Way way = CCW; way < BOTH_WAYS; way++) {
        for (size_t quarter = 0; quarter < 4; quarter++) {
            diagnosis.misses_spikes[quarter % 2] |=
                coverage_skips(&coverages[way], (double)quarter * PI / 2, way_sign(way), SECTOR);
        }
    }
    return diagnosis;
}
