#include "suites/volumetric/trail.h"

static void absorb(TrailSample *sample, double before, double after)
{
    sample->worst_before = before > sample->worst_before ? before : sample->worst_before;
    sample->worst_after = after > sample->worst_after ? after : sample->worst_after;
}

static void thin(Trail *trail)
{
    for (size_t i = 0; i < TRAIL_SAMPLES / 2; i++) {
        trail->samples[i] = trail->samples[2 * i];
        absorb(&trail->samples[i], trail->samples[2 * i + 1].worst_before,
               trail->samples[2 * i + 1].worst_after);
    }
    trail->count = TRAIL_SAMPLES / 2;
    trail->thinned++;
}

static void move_to(Trail *trail, Vec3 target)
{
    if (trail->points) {
        trail->sides = sides_after(trail->sides, trail->last, target);
        trail->distance += vec_distance(trail->last, target);
    }
    trail->last = target;
}

static TrailSample *sample_for(Trail *trail, Vec3 error, Vec3 miss)
{
    if (trail->points >> trail->thinned == TRAIL_SAMPLES) {
        thin(trail);
    }
    if (trail->points++ >> trail->thinned == trail->count) {
        trail->samples[trail->count++] =
            (TrailSample){trail->distance, trail->last, error, miss, 0, 0};
    }
    return &trail->samples[trail->count - 1];
}

void trail_add(Trail *trail, ErrorCells *cells, Vec3 target, Vec3 miss, bool plunges)
{
    move_to(trail, target);
    Sides sides = trail->sides | (plunges ? AXIS_BIT(AXIS_Z) : 0);
    Vec3 error = error_cells_deviation(cells, target, sides);
    double before = vec_length(error);
    double after = vec_length(miss);
    if (trail->points) {
        if (before >= trail->before.high) {
            trail->worst = target;
            trail->worst_sides = sides;
        }
        tally_add(&trail->before, before);
        tally_add(&trail->after, after);
    }
    absorb(sample_for(trail, error, miss), before, after);
    trail->sides &= plunges ? ~AXIS_BIT(AXIS_Z) : LINEAR_AXES;
}

void trail_pass(Trail *trail, ErrorCells *cells, Vec3 target, Vec3 miss)
{
    if (trail->points) {
        move_to(trail, target);
        Vec3 error = error_cells_deviation(cells, target, trail->sides);
        absorb(sample_for(trail, error, miss), vec_length(error), vec_length(miss));
    }
}

/* Seen along the axis in which the path extends least. */
static void draw_path(Evaluation *run, const Trail *trail)
{
    Tally extents[LINEAR_COUNT] = {0};
    for (size_t i = 0; i < trail->count; i++) {
        for (int k = 0; k < LINEAR_COUNT; k++) {
            tally_add(&extents[k], trail->samples[i].target.at[k]);
        }
    }
    double size = fmax(tally_range(&extents[AXIS_X]), tally_range(&extents[AXIS_Y]));
    bool upright = fmin(tally_range(&extents[AXIS_X]), tally_range(&extents[AXIS_Y])) <
                   fmin(size, tally_range(&extents[AXIS_Z])) / 10;
    int across = upright && tally_range(&extents[AXIS_X]) < size ? AXIS_Y : AXIS_X;
    int up = upright ? AXIS_Z : AXIS_Y;
    double factor = magnification(fmax(size, 1), trail->before.high);
    Figure *figure = run_figure(
        run, arena_printf(run->arena, "The path, with errors magnified %.0f times", factor),
        axis(across == AXIS_X ? "Machine X" : "Machine Y", "mm"),
        axis(upright ? "Machine Z" : "Machine Y", "mm"));
    figure->narrow = figure->true_shape = true;
    Series *nominal = figure_series(figure, "Nominal", STYLE_LINE, INK_MUTED);
    Series *before = figure_series(figure, "Before", STYLE_DASHED, INK_SECOND);
    Series *after = figure_series(figure, "After", STYLE_POINTS, INK_FIRST);
    for (const TrailSample *sample = trail->samples; sample < trail->samples + trail->count;
         sample++) {
        Vec3 at = sample->target;
        series_add(nominal, at.at[across], at.at[up]);
        series_add(before, at.at[across] + factor * sample->before.at[across],
                   at.at[up] + factor * sample->before.at[up]);
        series_add(after, at.at[across] + factor * sample->after.at[across],
                   at.at[up] + factor * sample->after.at[up]);
    }
}

static void draw_errors(Evaluation *run, const Trail *trail)
{
    Figure *figure =
        run_figure(run,
                   trail->points > trail->before.count + 1 ? "Error along the path"
                                                           : "Error at the ends of the segments",
                   axis("Distance along the path", "mm"), axis("Error", "um"));
    figure->narrow = true;
    Series *before = figure_series(figure, "Before", STYLE_DASHED, INK_SECOND);
    Series *after = figure_series(figure, "After", STYLE_LINE, INK_FIRST);
    for (const TrailSample *sample = trail->samples + 1; sample < trail->samples + trail->count;
         sample++) {
        series_add(before, sample->distance, sample->worst_before);
        series_add(after, sample->distance, sample->worst_after);
    }
}

static void draw_convergence(Evaluation *run, const Trail *trail, const Ilc *ilc)
{
    double remaining[MOST_ITERATIONS + 1];
    Vec3 command = trail->worst;
    size_t steps = ilc_solve(ilc, trail->worst, trail->worst_sides, 0, &command, remaining);
    Figure *figure = run_figure(run, "Convergence at the worst point", axis("Iteration", NULL),
                                axis("Remaining error", "um"));
    figure->narrow = figure->y.logarithmic = true;
    Series *series = figure_series(figure, NULL, STYLE_LINE_POINTS, INK_FIRST);
    for (size_t i = 0; i <= steps && i <= MOST_ITERATIONS; i++) {
        series_add(series, (double)i, fmax(remaining[i], ilc->enough / 1000));
    }
    figure_mark(figure, NAN, ilc->enough, "A tenth of the resolution", INK_MUTED);
}

void trail_draw(Evaluation *run, const Trail *trail, const Ilc *ilc)
{
    if (trail->before.count) {
        draw_errors(run, trail);
        draw_convergence(run, trail, ilc);
        draw_path(run, trail);
    }
}
