#include "engine/run/error_figures.h"

/* Below this many times its bound, noise may be over half of a table. */
#define MOSTLY_NOISE 2

static void add_curves(Figure *figure, const ErrorTable *table, int moving, bool angles)
{
    for (int side = 0; side < (table->one_way[moving] ? 1 : DIRECTIONS); side++) {
        const ErrorCurve *curve = &table->curves[moving][side];
        for (int k = 0; k < LINEAR_COUNT; k++) {
            const char *label = side ? NULL
                                     : arena_printf(figure->arena, "e%c%c",
                                                    (angles ? "abc" : "xyz")[k], "xyz"[moving]);
            Series *series = figure_series(figure, label,
                                           side                ? STYLE_DASHED
                                           : curve->count > 60 ? STYLE_LINE
                                                               : STYLE_LINE_POINTS,
                                           ink_number((size_t)k));
            for (size_t i = 0; i < curve->count; i++) {
                series_add(series, curve->items[i].position,
                           (angles ? curve->items[i].angles : curve->items[i].shift).at[k]);
            }
        }
    }
}

void error_figures_add(Evaluation *run, const ErrorTable *table, const char *prefix)
{
    static const char *const words[2][2] = {{"Deviations", "deviations"},
                                            {"Rotations", "rotations"}};
    for (int moving = 0; moving < LINEAR_COUNT; moving++) {
        char letter = AXIS_LETTERS[moving];
        for (int angles = 0; angles <= table->has_angles; angles++) {
            const char *caption =
                arena_printf(run->arena, "%s%s along %c%s", prefix, words[angles][*prefix != '\0'],
                             letter, table->one_way[moving] ? "" : " (dashed: going −)");
            Figure *figure =
                run_figure(run, caption, axis(arena_printf(run->arena, "%c", letter), "mm"),
                           angles ? axis("Rotation", "urad") : axis("Deviation", "um"));
            figure->narrow = true;
            add_curves(figure, table, moving, angles);
        }
    }
}

void error_table_check_noise(Evaluation *run, const char *name, const ErrorTable *table,
                             double largest)
{
    if (largest < MOSTLY_NOISE * table->noise.volume) {
        run_caution(
            run,
            "%s is mostly noise: its largest deviation is %.2f µm, and the noise of its readings "
            "alone can give %.2f µm. Compensating with it may add error. Look for a misreading, or "
            "measure again with fewer, longer steps, or average each reading for longer.",
            name, largest / UM, table->noise.volume / UM);
    }
}
