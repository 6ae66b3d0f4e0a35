#include "suites/circular/roundness.h"

static bool terms_of_circle(const Sample *sample, double *terms)
{
    terms[0] = 1, terms[1] = sample->cosine, terms[2] = sample->sine;
    return true;
}

/* Of the value that is farthest from the other end. */
static double uncertainty_of_end(Arena *arena, Numbers values, double other_end, Noise noise)
{
    Numbers sizes = {NEW_ARRAY(arena, double, values.count), values.count, values.count};
    for (size_t i = 0; i < values.count; i++) {
        sizes.items[i] = values.items[i] - other_end;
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
    Tally all = tally_of(left.items, left.count);
    if (way == BOTH_WAYS) {
        round.most = (Estimate){
            round.growth.value + all.high,
            hypot(uncertainty_of_end(scratch, left, all.low, noise), round.growth.uncertainty)};
        round.least = (Estimate){
            round.growth.value + all.low,
            hypot(uncertainty_of_end(scratch, left, all.high, noise), round.growth.uncertainty)};
    }
    round.range = (Estimate){tally_range(&all), uncertainty_of_zone(left, noise)};
    arena_destroy(scratch);
    return round;
}
