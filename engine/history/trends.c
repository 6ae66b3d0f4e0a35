#include "engine/history/trends.h"

#include "engine/base/calendar.h"
#include "engine/base/names.h"
#include "engine/maths/fit.h"
#include "engine/record/cautions.h"

#include <math.h>

enum { MOST_FIGURES = 24, FEWEST_FOR_FORECAST = 3, MOST_FOR_FORECAST = 10 };

/* In the metric's own unit, with the present run last. */
typedef struct {
    Numbers times, values;
} Trend;

static void keep_measured(Arena *arena, StoredValues *values, const char *test,
                          const NameIndex *unmeasured)
{
    for (size_t i = 0; unmeasured->names.count && i < values->count; i++) {
        StoredValue *value = &values->items[i];
        value->reliable &=
            name_index_find(unmeasured, history_test_key(arena, value->run, test)) == NAME_ABSENT;
    }
}

static Trend trend_of(Arena *arena, const StoredValues *stored, const Metric *metric)
{
    Trend trend = {0};
    for (size_t i = 0; i < stored->count; i++) {
        const StoredValue *value = &stored->items[i];
        double converted = value->value * unit_factor(value->unit, metric->unit);
        if (value->reliable && !isnan(converted)) {
            LIST_PUSH(arena, &trend.times, value->time);
            LIST_PUSH(arena, &trend.values, converted);
        }
    }
    return trend;
}

/* When a straight line through the latest runs leaves the limits, or NaN. */
static double crossing_time(Arena *arena, const Trend *trend, const Metric *metric, double now)
{
    size_t count = trend->times.count < MOST_FOR_FORECAST ? trend->times.count : MOST_FOR_FORECAST;
    size_t first = trend->times.count - count;
    double days[MOST_FOR_FORECAST];
    for (size_t i = 0; i < count; i++) {
        days[i] = (trend->times.items[first + i] - now) / DAY;
    }
    Fit line;
    if (count < FEWEST_FOR_FORECAST ||
        !fit_line(arena, days, trend->values.items + first, count, &line)) {
        return NAN;
    }
    double slope = line.parameters[1];
    bool moves = fabs(slope) > fit_standard_deviation(&line, 1) &&
                 fabs(slope * days[0]) > 1e-9 * (1 + fabs(metric->value));
    double left = ((slope > 0 ? metric->upper : metric->lower) - line.parameters[0]) / slope;
    return moves && !isnan(left) ? now + DAY * fmax(left, 0) : NAN;
}

static Figure *figure_of(Arena *arena, const Metric *metric, const Trend *trend)
{
    double scale = unit_spelt(metric->unit).scale;
    bool dated = trend->times.items[trend->times.count - 1] - trend->times.items[0] >= DAY;
    Figure *figure = figure_create(arena, arena_printf(arena, "Trend: %s", metric->label),
                                   axis(dated ? "Date" : "Run", NULL), axis("Value", metric->unit));
    figure->narrow = true;
    figure->x.dates = dated;
    Series *series = figure_series(
        figure, NULL, trend->times.count > 100 ? STYLE_LINE : STYLE_LINE_POINTS, INK_FIRST);
    for (size_t i = 0; i < trend->times.count; i++) {
        series_add(series, dated ? trend->times.items[i] : (double)i + 1,
                   trend->values.items[i] * scale);
    }
    const double limits[] = {metric->lower, metric->upper};
    const char *label = "Limit";
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        if (!isnan(limits[i])) {
            Series *line = figure_series(figure, label, STYLE_DASHED, INK_LIMIT);
            series_add(line, series->x.items[0], limits[i] * scale);
            series_add(line, series->x.items[series->x.count - 1], limits[i] * scale);
            label = NULL;
        }
    }
    return figure_finish(arena, figure);
}

static bool add_test(const History *history, const Record *record, TestRecord *test,
                     const NameIndex *unmeasured, Error *error)
{
    Arena *arena = history->arena;
    Lineage lineage = record_lineage(record);
    double due = NAN;
    size_t undrawn = 0;
    bool has_due = record->campaign.next_due && date_parse(record->campaign.next_due, &due);
    for (size_t i = 0; i < test->metrics.count; i++) {
        const Metric *metric = test->metrics.items[i];
        StoredValues stored = {0};
        if (metric_has_limit(metric) && !metric_is_answer(metric) &&
            !name_after(metric->name, "change.") &&
            !history_values(history, &lineage, test->name, metric->name, &stored, error)) {
            return false;
        }
        if (!test->origin) {
            keep_measured(arena, &stored, test->name, unmeasured);
        }
        Trend trend = trend_of(arena, &stored, metric);
        if (!metric->doubt && !isnan(metric->value)) {
            LIST_PUSH(arena, &trend.times, lineage.until);
            LIST_PUSH(arena, &trend.values, metric->value);
        }
        double crossing = has_due && metric->verdict == VERDICT_PASS
                              ? crossing_time(arena, &trend, metric, lineage.until)
                              : NAN;
        if (crossing < due + DAY) {
            test_add_forecast(
                arena, test,
                arena_printf(arena,
                             "“%s” (%s) is heading for its limit: on its trend it gets there by "
                             "%s, and the next test is not due until %s.",
                             metric->label, metric->name, date_text(arena, crossing),
                             record->campaign.next_due));
        }
        if (trend.times.count > 1 && (test->trends.count < MOST_FIGURES ||
                                      metric->verdict != VERDICT_PASS || crossing < due + DAY)) {
            LIST_PUSH(arena, &test->trends, figure_of(arena, metric, &trend));
        } else {
            undrawn += trend.times.count > 1;
        }
    }
    test->undrawn_trends = undrawn;
    return true;
}

static bool has_measured_test(const Record *record)
{
    bool has = false;
    for (size_t i = 0; i < record->tests.count; i++) {
        has |= !record->tests.items[i]->origin;
    }
    return has;
}

bool trends_add(const History *history, Record *record, Error *error)
{
    Lineage lineage = record_lineage(record);
    NameIndex unmeasured = {0};
    bool good =
        !has_measured_test(record) || history_unmeasured(history, &lineage, &unmeasured, error);
    for (size_t i = 0; good && i < record->tests.count; i++) {
        good = add_test(history, record, record->tests.items[i], &unmeasured, error);
    }
    record->cautions = record_cautions(history->arena, record);
    return good;
}

bool trend_until(const History *history, const Record *record, const TestRecord *test,
                 const Metric *metric, Course *course, Error *error)
{
    Arena *arena = history->arena;
    Lineage lineage = record_lineage(record);
    StoredValues stored;
    NameIndex unmeasured = {0};
    if (!history_values(history, &lineage, test->name, metric->name, &stored, error) ||
        (!test->origin && !history_unmeasured(history, &lineage, &unmeasured, error))) {
        return false;
    }
    keep_measured(arena, &stored, test->name, &unmeasured);
    Trend trend = trend_of(arena, &stored, metric);
    size_t count = metric_is_answer(metric) ? 0 : trend.times.count;
    size_t earlier = !metric->doubt && !isnan(metric->value) ? 2 : 1;
    *course = (Course){.figure = count > 1 ? figure_of(arena, metric, &trend) : NULL,
                       .earlier = count >= earlier ? trend.values.items[count - earlier] : NAN,
                       .crossing = count && metric->verdict == VERDICT_PASS
                                       ? crossing_time(arena, &trend, metric, lineage.until)
                                       : NAN};
    return true;
}
