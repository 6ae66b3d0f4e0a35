#include "reports/pdf/result_cells.h"

#include "reports/values.h"

#include <math.h>

static const char *under_verdict(Arena *arena, const Metric *metric, bool guarded)
{
    double percent = 100 * metric->conformance;
    if (metric->warning && metric->verdict == VERDICT_PASS) {
        return "with a warning";
    }
    if (isnan(percent)) {
        return guarded && !metric_is_answer(metric) && metric_has_limit(metric) &&
                       isnan(metric->uncertainty) && !metric->doubt
                   ? "no guard band"
                   : NULL;
    }
    return percent > 99.9  ? "P > 99.9 %"
           : percent < 0.1 ? "P < 0.1 %"
                           : arena_printf(arena, "P = %.1f %%", percent);
}

const GridColumn RESULT_COLUMNS[RESULT_CELLS] = {
    {"Value", 11, ALIGN_RIGHT},  {"± U", 9, ALIGN_RIGHT}, {"Unit", 7, ALIGN_LEFT},
    {"Limits", 13, ALIGN_RIGHT}, {"", 12, ALIGN_LEFT},    {"Verdict", 17, ALIGN_LEFT}};

void result_cells_fill(Arena *arena, Cell cells[RESULT_CELLS], const Metric *metric, bool guarded)
{
    const char *warning = bounds_text(arena, metric->warn_lower, metric->warn_upper);
    bool has_width = metric_has_limit(metric) && metric->lower != metric->upper;
    cells[0] = (Cell){.text = value_text(arena, metric)};
    cells[1] = (Cell){.text = uncertainty_text(arena, metric)};
    cells[2] = (Cell){.text = unit_spelt(metric->unit).symbol};
    cells[3] = (Cell){limits_text(arena, metric),
                      .below = *warning ? arena_printf(arena, "warn %s", warning) : NULL};
    cells[4] = (Cell){.tolerance = has_width ? metric : NULL};
    cells[5] = (Cell){.has_verdict = true,
                      .verdict = metric->verdict,
                      .below = under_verdict(arena, metric, guarded)};
}
