#include "suites/flatness/slopes.h"

#include "engine/maths/noise.h"
#include "suites/flatness/plate.h"

/* A closure of this many times its uncertainty is no chance. */
#define BEYOND_CHANCE 1.3
/* A diagonal may be off the length that the edges give it by this share, and by a step. */
#define DIAGONAL_SLACK 0.1

typedef enum { MINIMUM_ZONE, LEAST_SQUARES, MOODY_RANGE, EAST_WEST, NORTH_SOUTH, RESULTS } Result;

static double result_of(const MoodyHeights *heights, Result which)
{
    switch (which) {
    case MINIMUM_ZONE:
        return zone_of_plane(heights->stations).width;
    case LEAST_SQUARES:
        return least_squares_zone(heights->stations).width;
    case MOODY_RANGE:
        return zone_at_slope(heights->stations, (Flat){0, 0}).width;
    default:
        return heights->middles[FIRST_CENTRE_LINE + which - EAST_WEST];
    }
}

typedef struct {
    const Plate *like;
    Result which;
} PerfectPlate;

static double result_of_noise(const void *context, Random *random)
{
    const PerfectPlate *perfect = context;
    Arena *scratch = arena_create();
    Plate plate = {.step = perfect->like->step};
    for (size_t line = 0; line < MOODY_LINES; line++) {
        for (size_t i = 0; i < perfect->like->rises[line].count; i++) {
            LIST_PUSH(scratch, &plate.rises[line], random_normal(random, 1));
        }
    }
    MoodyHeights heights = moody_heights(scratch, &plate);
    double result = fabs(result_of(&heights, perfect->which));
    arena_destroy(scratch);
    return result;
}

static Noise noise_of_rises(Arena *arena, const Table *table, const Plate *plate)
{
    Scatter scatter = {0};
    for (size_t line = 0; line < MOODY_LINES; line++) {
        Points slopes = {0};
        for (size_t i = 0; i < plate->rises[line].count; i++) {
            LIST_PUSH(arena, &slopes,
                      vec3((double)i, 0, plate->rises[line].items[i] / plate->step));
        }
        scatter_add_along(&scatter, slopes);
    }
    const Column *column = &table->columns[PLATE_SLOPE];
    Noise noise = noise_with_rounding(scatter_noise(scatter), column->numbers, table->rows,
                                      column->unit->scale);
    return (Noise){noise.error * plate->step, noise.freedom};
}

/* The closures are errors that can be seen. Where noise does not explain them, they are taken as
 * typical of those that cannot. */
static void widen_to_closures(Evaluation *run, Estimate results[RESULTS], const Plate *plate)
{
    double worst = 0;
    double of_a_rise = 0;
    for (Result which = EAST_WEST; which < RESULTS; which++) {
        double per_noise =
            uncertainty_of_noise_alone(result_of_noise, &(PerfectPlate){plate, which},
                                       (Noise){1, INFINITY}) /
            2;
        of_a_rise = fmax(of_a_rise, fabs(results[which].value) / per_noise);
        worst = fmax(worst, fabs(results[which].value) <= BEYOND_CHANCE * results[which].uncertainty
                                ? 0
                                : fabs(results[which].value));
    }
    for (Result which = MINIMUM_ZONE; worst > 1e-3 * NM && which < EAST_WEST; which++) {
        results[which].uncertainty = uncertainty_of_noise_alone(
            result_of_noise, &(PerfectPlate){plate, which}, (Noise){of_a_rise, INFINITY});
    }
    if (worst > 1e-3 * NM && !isnan(results[EAST_WEST].uncertainty)) {
        run_caution(run,
                    "A centre line misses the diagonals' crossing by %.2f µm, which is more than "
                    "noise explains, and the uncertainty is widened for it. Look for a misread "
                    "step, a line named the wrong way round, or a drifting instrument.",
                    worst / UM);
    }
}

static void caution_on_steps(Evaluation *run, const Plate *plate)
{
    for (size_t i = 1; i < MOODY_LINES; i++) {
        size_t like = i < DIAGONALS ? 0 : DIAGONALS + i % 2;
        if (plate->rises[i].count != plate->rises[like].count) {
            run_caution(run,
                        "Line %s has %zu steps and %s has %zu, though they are equally long. Check "
                        "that no reading is missing or entered twice.",
                        MOODY_LAYOUT[i].name, plate->rises[i].count, MOODY_LAYOUT[like].name,
                        plate->rises[like].count);
            return;
        }
    }
    double diagonal = vec_length(plate_size(plate)) / plate->step;
    if (fabs((double)plate->rises[0].count - diagonal) > 1 + DIAGONAL_SLACK * diagonal) {
        run_caution(run,
                    "The diagonals have %zu steps, where the edges make them %.1f steps long. All "
                    "lines must have the same `step`, and reach the same corners.",
                    plate->rises[0].count, diagonal);
    }
}

static void draw_lines(Evaluation *run, const Plate *plate, const MoodyHeights *heights)
{
    MinimumZone level = zone_at_slope(heights->stations, (Flat){0, 0});
    Figure *figures[2];
    for (size_t i = 0; i < 2; i++) {
        figures[i] = run_figure(run,
                                i ? "The edges, in Moody's heights"
                                  : "The diagonals and centre lines, in Moody's heights",
                                axis("From the first end", "mm"), axis("Above the lowest", "um"));
        figures[i]->narrow = true;
    }
    for (size_t line = 0; line < MOODY_LINES; line++) {
        Figure *figure = figures[line >= DIAGONALS && line < FIRST_CENTRE_LINE];
        Series *series = figure_series(figure, MOODY_LAYOUT[line].name, STYLE_LINE_POINTS,
                                       ink_number(figure->series.count));
        for (size_t i = 0; i <= plate->rises[line].count; i++) {
            series_add(series, (double)i * plate->step,
                       zone_height(&level, heights->stations.items[heights->starts[line] + i]) +
                           level.width / 2);
        }
    }
}

bool slopes_evaluate(Evaluation *run, Surface *surface, Error *error)
{
    Table table;
    Plate plate;
    if (!run_table(run, "lines", &table, error) ||
        !plate_gather(run->arena, &table, setting_number(run->settings, "step"), &plate, error)) {
        return false;
    }
    MoodyHeights heights = moody_heights(run->arena, &plate);
    Noise noise = noise_of_rises(run->arena, &table, &plate);
    Estimate results[RESULTS];
    for (Result which = 0; which < RESULTS; which++) {
        results[which] = (Estimate){
            result_of(&heights, which),
            uncertainty_of_noise_alone(result_of_noise, &(PerfectPlate){&plate, which}, noise)};
    }
    widen_to_closures(run, results, &plate);
    caution_on_steps(run, &plate);
    *surface = surface_of(heights.stations);
    surface->flatness.uncertainty = results[MINIMUM_ZONE].uncertainty;
    surface->least_squares.uncertainty = results[LEAST_SQUARES].uncertainty;
    surface->has_compass = true;
    run_estimate(run, "flatness_moody", results[MOODY_RANGE]);
    run_estimate(run, "closure.E-W", results[EAST_WEST]);
    run_estimate(run, "closure.N-S", results[NORTH_SOUTH]);
    draw_lines(run, &plate, &heights);
    return true;
}
