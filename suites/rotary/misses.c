#include "suites/rotary/misses.h"

#include "suites/rotary/locate.h"

/* A posture stands out if it misses by so many times the RMS of the others, and by this much. */
#define STANDS_OUT 5.0
#define LEAST_NOTABLE (3 * UM)
enum { MOST_NAMED = 48 };

Misses misses_of(Arena *arena, const RotaryTable *table, const Postures *postures)
{
    Misses misses = {0};
    for (Stage stage = BEFORE; stage < STAGES; stage++) {
        RotaryTable known = *table;
        for (size_t i = 0; i < (size_t)MOST_AXES * ERRORS_PER_AXIS; i++) {
            bool is_known =
                stage == AFTER || (stage == LEFT && i % ERRORS_PER_AXIS < SHIFTS_PER_AXIS);
            known.axes[i / ERRORS_PER_AXIS].errors[i % ERRORS_PER_AXIS] *= is_known;
        }
        misses.vectors[stage] = table_misses(arena, known, postures);
        for (size_t p = 0; p < postures->count; p++) {
            LIST_PUSH(arena, &misses.distances[stage], vec_length(misses.vectors[stage][p]));
            tally_add(&misses.tallies[stage], vec_length(misses.vectors[stage][p]));
        }
    }
    return misses;
}

static Figure *posture_figure(Evaluation *run, const RotaryTable *table, const Postures *postures,
                              const char *caption, const char *label)
{
    Figure *figure = run_figure(run, caption, axis("Posture", NULL), axis(label, "um"));
    for (size_t p = 0; postures->count <= MOST_NAMED && p < postures->count; p++) {
        LIST_PUSH(run->arena, &figure->x.categories,
                  posture_name(run->arena, table, &postures->items[p]));
    }
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
    return figure;
}

static void draw(Evaluation *run, const RotaryTable *table, const Postures *postures,
                 const Misses *misses)
{
    static const char *const stages[STAGES] = {"As believed", "With the values entered",
                                               "With the tilts too"};
    Figure *along = posture_figure(run, table, postures,
                                   "Where the sphere is, from where the control believes it to be",
                                   "Deviation");
    Figure *apart = posture_figure(
        run, table, postures, "Its distance from there, and what a correction leaves", "Distance");
    for (size_t i = 0; i < 3; i++) {
        Series *deviations = figure_series(along, (const char *[]){"X", "Y", "Z"}[i],
                                           STYLE_LINE_POINTS, ink_number(i));
        Series *distances = figure_series(apart, stages[i], STYLE_LINE_POINTS, ink_number(i));
        for (size_t p = 0; p < postures->count; p++) {
            series_add(deviations, (double)p, misses->vectors[BEFORE][p].at[i]);
            series_add(distances, (double)p, misses->distances[i].items[p]);
        }
    }
}

static void caution_on_stray(Evaluation *run, const RotaryTable *table, const Postures *postures,
                             const Misses *misses)
{
    const Tally *all = &misses->tallies[AFTER];
    double others = sqrt((pow(tally_rms(all), 2) * (double)all->count - all->high * all->high) /
                         (double)(all->count - 1));
    for (size_t p = 0; all->high > fmax(STANDS_OUT * others, LEAST_NOTABLE) && p < postures->count;
         p++) {
        if (misses->distances[AFTER].items[p] == all->high) {
            run_caution(run,
                        "Posture %s, from line %zu on, misses the fitted axes by %.1f µm, and the "
                        "others by %.1f µm RMS. It counts. Probe it again.",
                        posture_name(run->arena, table, &postures->items[p]),
                        postures->items[p].place.line, all->high / UM, others / UM);
        }
    }
}

/* A small distance is all noise, of which three coordinates give more than one does. */
static Estimate largest_of(const Misses *misses, Stage stage, Noise noise)
{
    double largest = misses->tallies[stage].high;
    double along = uncertainty_of_largest(misses->distances[stage], noise);
    return (Estimate){largest, along + fmin(noise.error, noise.error * noise.error / largest) * 2};
}

void misses_report(Evaluation *run, const RotaryTable *table, const Postures *postures,
                   const Misses *misses, Noise noise)
{
    double rms = tally_rms(&misses->tallies[BEFORE]);
    double bias = rms - sqrt(fmax(rms * rms - 3 * noise.error * noise.error, 0));
    run_estimate(run, "rms_before",
                 (Estimate){rms, bias + coverage_factor(noise.freedom) * noise.error /
                                            sqrt((double)postures->count)});
    run_estimate(run, "max_before", largest_of(misses, BEFORE, noise));
    run_estimate(run, "max_left", largest_of(misses, LEFT, noise));
    run_metric(run, "rms_after", tally_rms(&misses->tallies[AFTER]));
    run_metric(run, "max_after", misses->tallies[AFTER].high);
    caution_on_stray(run, table, postures, misses);
    draw(run, table, postures, misses);
}
