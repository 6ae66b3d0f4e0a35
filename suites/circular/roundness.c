#include "suites/circular/roundness.h"

static bool terms_of_circle(const Sample *sample, double *terms)
{
    terms[0] = 1, terms[1] = sample->cosine, terms[2] = sample->sine;
    return true;
}

/* Of the largest, or for a `sign` of -1 the least, of these rising values. */
static double uncertainty_of_end(Arena *arena, Numbers sorted, double sign, Noise noise)
{
    Numbers sizes = {NEW_ARRAY(arena, double, sorted.count), sorted.count, sorted.count};
    double other_end = sorted.items[sign > 0 ? 0 : sorted.count - 1];
    for (size_t i = 0; i < sorted.count; i++) {
        sizes.items[i] = sorted.items[i] - other_end;
    }
    return uncertainty_of_peak(sizes, noise);
}

Roundness roundness_of(Arena *arena, const Path *path, Way way, Noise noise)
{
    Blocks blocks = path_blocks(arena, path, &(Basis){3, terms_of_circle, way});
    Fit circle;
    fit_linear(arena, blocks.design.items, blocks.observed.items, blocks.observed.count, 3,
               &circle);
    Roundness round = {{circle.parameters[1], circle.parameters[2]},
                       .growth.value = circle.parameters[0]};
    Arena *scratch = arena_create();
    Numbers left = {0};
    for (const Sample *s = path->samples.items; s < path->samples.items + path->samples.count;
         s++) {
        if (way == BOTH_WAYS || s->way == way) {
            LIST_PUSH(scratch, &left, roundness_at(&round, s));
        }
    }
    double per_block = (double)left.count / (double)circle.count;
    round.growth.uncertainty =
        coverage_factor(noise.freedom) * noise.error * sqrt(circle.cofactors[0] / per_block);
    sort_numbers(left.items, left.count);
    round.range =
        (Estimate){left.items[left.count - 1] - left.items[0], uncertainty_of_zone(left, noise)};
    round.most =
        (Estimate){round.growth.value + left.items[left.count - 1],
                   hypot(uncertainty_of_end(scratch, left, 1, noise), round.growth.uncertainty)};
    round.least =
        (Estimate){round.growth.value + left.items[0],
                   hypot(uncertainty_of_end(scratch, left, -1, noise), round.growth.uncertainty)};
    arena_destroy(scratch);
    return round;
}
