#include "suites/thermal/settling.h"

/* Two terms must lower the Bayesian information criterion by so much. */
#define DECISIVE 6.0
/* From this gain on they cannot be ruled out. Chance gives it in about one log of a hundred. */
#define SUGGESTIVE 0.0
/* A model that is better by less than this share of the band is no better. */
#define NEGLIGIBLE 1e-3
/* The last time outside the band is looked for at times that fall by this ratio, from so many of
 * the slower time constant down to a small share of one. */
#define TIME_RATIO 1.03
#define LATEST 40.0
enum { TIME_STEPS = 500, HALVINGS = 40 };

/* `margin` is how many of its uncertainties are added to the growth that is still to come. */
static bool is_outside(Arena *arena, const Growth *growth, double time, double band, double margin)
{
    Estimate remaining = growth_remaining(arena, growth, time);
    return fabs(remaining.value) + (margin == 0 ? 0 : margin * remaining.uncertainty) > band;
}

static double last_time_outside(Arena *arena, const Growth *growth, double band, double margin)
{
    double inside = LATEST * growth_time_constant(arena, growth, SLOW).value;
    double outside = inside / TIME_RATIO;
    for (int step = 0; !is_outside(arena, growth, outside, band, margin); step++) {
        if (outside == 0) {
            return 0;
        }
        inside = outside;
        outside = step < TIME_STEPS ? outside / TIME_RATIO : 0;
    }
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (inside + outside) / 2;
        *(is_outside(arena, growth, middle, band, margin) ? &outside : &inside) = middle;
    }
    return inside;
}

/* The time can jump, as where an overshoot only just leaves the band. So its uncertainty does not
 * come from its slope, but from the times at which the model's own uncertainty leaves the band. */
static Estimate settling_time_of(const Growth *growth, double band)
{
    Arena *scratch = arena_create();
    Estimate time = {last_time_outside(scratch, growth, band, 0), NAN};
    double latest = growth->converged ? last_time_outside(scratch, growth, band, 1) : 0;
    if (latest > 0) {
        time.uncertainty =
            fmax(latest - time.value, time.value - last_time_outside(scratch, growth, band, -1));
    }
    arena_destroy(scratch);
    return time;
}

static double gain_over(const Growth *simple, Residuals rich, double band)
{
    Residuals residuals = growth_residuals(simple);
    return series_gain(&residuals, &rich, NEGLIGIBLE * band);
}

static bool warmup_fit(Arena *arena, Logs logs, double band, Warmup *warmup)
{
    *warmup = (Warmup){.logs = logs};
    if (!growth_fit_one(arena, logs, &warmup->single)) {
        return false;
    }
    Growth two;
    double gain = growth_fit_two(arena, logs, &two)
                      ? gain_over(&warmup->single, growth_residuals(&two), band)
                      : -INFINITY;
    warmup->chosen = gain > DECISIVE ? two : warmup->single;
    Estimate *time = &warmup->settling_time;
    *time = settling_time_of(&warmup->chosen, band);
    if (gain > SUGGESTIVE && gain <= DECISIVE) {
        Estimate rival = settling_time_of(&two, band);
        double reach = fabs(rival.value - time->value) + fmax(rival.uncertainty, 0);
        warmup->hints_at_two = reach > time->uncertainty;
        time->uncertainty = warmup->hints_at_two ? reach : time->uncertainty;
    }
    return true;
}

/* Their residuals are joined, so that both sides have one noise and differ only in the models. */
static bool fit_better_apart(Arena *arena, Warmups apart, const Warmup *together, double band)
{
    Numbers values = {0};
    Residuals joined = growth_residuals(&together->chosen);
    joined.fitted = 0;
    for (const Warmup *warmup = apart.items; warmup < apart.items + apart.count; warmup++) {
        for (size_t i = 0; i < warmup->chosen.fit.count; i++) {
            LIST_PUSH(arena, &values, warmup->chosen.fit.residuals[i]);
        }
        joined.fitted += warmup->chosen.fit.size;
    }
    joined.values = values.items;
    return gain_over(&together->chosen, joined, band) > 0;
}

Warmups warmups_fit(Arena *arena, Logs logs, double band)
{
    Warmups together = {0};
    Warmups apart = {0};
    Warmup warmup;
    if (!warmup_fit(arena, logs, band, &warmup)) {
        return together;
    }
    LIST_PUSH(arena, &together, warmup);
    for (size_t k = 0; k < logs.count && logs.count > 1; k++) {
        if (warmup_fit(arena, (Logs){logs.items + k, 1, 1}, band, &warmup)) {
            LIST_PUSH(arena, &apart, warmup);
        }
    }
    return apart.count == logs.count && fit_better_apart(arena, apart, together.items, band)
               ? apart
               : together;
}
