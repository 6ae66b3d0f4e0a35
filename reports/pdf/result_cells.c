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

Judging judging_of(Arena *arena, const Record *record, const TestRecord *test)
{
    return (Judging){record_is_guarded(record), metric_index(arena, &test->baseline_metrics)};
}

size_t result_columns(const Judging *judging, const Listing *listing, GridColumn *columns)
{
    size_t count = 0;
    if (judging->earlier.metrics.count) {
        columns[count++] = (GridColumn){"Last test", 43, ALIGN_RIGHT};
    }
    columns[count++] =
        (GridColumn){listing->value_heading ? listing->value_heading : "Value", 34, ALIGN_RIGHT};
    columns[count++] = (GridColumn){"± U", 26, ALIGN_RIGHT};
    columns[count++] = (GridColumn){"Unit", 26, ALIGN_LEFT};
    columns[count++] =
        (GridColumn){listing->limits_heading ? listing->limits_heading : "Limits", 48, ALIGN_RIGHT};
    columns[count++] = (GridColumn){"", 64, ALIGN_LEFT};
    columns[count++] = (GridColumn){"Verdict", 50, ALIGN_LEFT};
    return count;
}

const char *earlier_text(Arena *arena, const Judging *judging, const Metric *metric)
{
    const Metric *earlier = metric_index_find(&judging->earlier, metric->name);
    if (!earlier) {
        return NULL;
    }
    Metric shown = *metric;
    shown.value = earlier->value * unit_factor(earlier->unit, metric->unit);
    return arena_printf(arena, earlier->doubt ? "(%s)" : "%s", value_text(arena, &shown));
}

const char *doubt_text(Arena *arena, const Metric *metric)
{
    return metric->doubt ? arena_printf(arena, "unreliable, because %s", metric->doubt) : NULL;
}

Cell tolerance_cell(const Metric *metric)
{
    bool has_width = metric_has_limit(metric) && metric->lower != metric->upper;
    return (Cell){.tolerance = has_width ? metric : NULL};
}

void result_cells_fill(Arena *arena, const Judging *judging, const Metric *metric, Cell *cells)
{
    const char *warning = bounds_text(arena, metric->warn_lower, metric->warn_upper);
    if (judging->earlier.metrics.count) {
        *cells++ = (Cell){earlier_text(arena, judging, metric), .quiet = true};
    }
    cells[0] = (Cell){.text = value_text(arena, metric)};
    cells[1] = (Cell){.text = uncertainty_text(arena, metric)};
    cells[2] = (Cell){.text = unit_spelt(metric->unit).symbol};
    cells[3] = (Cell){limits_text(arena, metric),
                      .below = *warning ? arena_printf(arena, "warn %s", warning) : NULL};
    cells[4] = tolerance_cell(metric);
    cells[5] = (Cell){.has_verdict = true,
                      .verdict = metric->verdict,
                      .below = under_verdict(arena, metric, judging->guarded)};
}
