#include "suites/thermal/figures.h"

enum { CURVE_POINTS = 120 };

static void draw_curve(Series *curve, const Growth *growth, double duration)
{
    for (int i = 0; i <= CURVE_POINTS; i++) {
        double time = duration * pow((double)i / CURVE_POINTS, 2); /* closest where it bends most */
        series_add(curve, time, growth_at(growth, time));
    }
}

static void draw_model(Figure *figure, const Finding *finding, double band)
{
    const Growth *growth = &finding->warmup->chosen;
    const char *label = finding->misfit     ? "Model (does not fit)"
                        : growth->terms > 1 ? "Model, two terms"
                                            : "Model";
    draw_curve(figure_series(figure, label, STYLE_LINE, INK_SECOND), growth, finding->duration);
    if (finding->misfit) {
        return;
    }
    Series *series = figure_series(figure, arena_printf(figure->arena, "Band, ±%g µm", band / UM),
                                   STYLE_BAND, INK_MUTED);
    series_add_extent(series, 0, growth_at(growth, INFINITY), band);
    series_add_extent(series, finding->duration, growth_at(growth, INFINITY), band);
    if (!finding->observed.never_drifts && finding->settling_time.value <= finding->duration) {
        figure_mark(figure, finding->settling_time.value, NAN, "Settling time", INK_MUTED);
    }
}

/* `number` counts the logs of all the warm-ups. */
static void draw_log(Figure *readings, Figure *residuals, const Warmup *warmup, size_t k,
                     size_t number)
{
    static const Ink inks[] = {INK_FIRST, INK_THIRD, INK_FOURTH};
    const Log *log = &warmup->logs.items[k];
    const Growth *growth = &warmup->chosen;
    Ink ink = inks[number % COUNT_OF(inks)];
    const char *label = *log->name ? log->name : "Readings";
    Series *measured =
        figure_series(readings, number < COUNT_OF(inks) ? label : NULL, STYLE_POINTS, ink);
    for (size_t i = 0; i < log->count; i++) {
        series_add(measured, log->time[i], log->length[i] - growth_offset(growth, k));
    }
    series_add_all(figure_series(residuals, NULL, STYLE_POINTS, ink), log->time,
                   growth->fit.residuals + growth->restarts.items[k], log->count);
}

static void list_series(Evaluation *run, const Findings *findings)
{
    Listing *listing = run_listing(
        run, "By series", "Series|Terms|Total growth (µm)|Settling time (min)|± U (min)|Reliable");
    for (size_t i = 0; i < findings->all.count; i++) {
        const Finding *finding = &findings->all.items[i];
        const Growth *growth = &finding->warmup->chosen;
        run_cell(run, listing, finding->warmup->logs.items[0].name);
        run_number_cell(run, listing, (double)growth->terms, 0);
        run_number_cell(run, listing, finding->misfit ? NAN : growth_at(growth, INFINITY) / UM, 2);
        run_number_cell(run, listing, finding->settling_time.value / MINUTE, 1);
        run_number_cell(run, listing, finding->settling_time.uncertainty / MINUTE, 1);
        run_cell(run, listing, finding->doubt ? "no" : "yes");
    }
}

void thermal_draw(Evaluation *run, const Findings *findings)
{
    Figure *readings = run_figure(run, "Change of length during the warm-up", axis("Time", "min"),
                                  axis("Change of length", "um"));
    Figure *residuals =
        run_figure(run, "Readings minus the model", axis("Time", "min"), axis("Residual", "um"));
    readings->narrow = residuals->narrow = true;
    for (size_t i = 0, number = 0; i < findings->all.count; i++) {
        const Finding *finding = &findings->all.items[i];
        for (size_t k = 0; k < finding->warmup->logs.count; k++) {
            draw_log(readings, residuals, finding->warmup, k, number++);
        }
        if (finding != findings->slowest) {
            draw_curve(figure_series(readings, NULL, STYLE_DASHED, INK_SECOND),
                       &finding->warmup->chosen, finding->duration);
        }
    }
    figure_mark(residuals, NAN, 0, NULL, INK_MUTED);
    draw_model(readings, findings->slowest, findings->band);
    if (findings->all.count > 1) {
        list_series(run, findings);
    }
}
