#include "suites/circular/readings.h"

#include "engine/base/number.h"
#include "engine/input/table/groups.h"
#include "suites/circular/trace.h"

#include <stdlib.h>

enum { DIRECTION, ANGLE, DEVIATION, RUN };

/* No bar has a stroke of this share of its length. */
#define LONGEST_STROKE 0.1
#define NOTABLY_WORSE 1.5

const ColumnSpec BALLBAR_COLUMNS[] = {
    {"direction", COLUMN_TEXT, .sparse = true, .carries_down = true, .per_file = true,
     .aliases = "dir|sense", .help = "cw or ccw; also clockwise, counter-clockwise, G2 and G3"},
    {"angle", COLUMN_NUMBER, "deg", .aliases = "theta",
     .help = "from the plane's first axis towards its second, for both directions"},
    {"deviation", COLUMN_NUMBER, "um", .role = ROLE_READING,
     .aliases = "dev|error|radial deviation", .help = "from the radius, outwards"},
    {"run", COLUMN_TEXT, .optional = true, .sparse = true, .aliases = "run no|run #",
     .help = "the run's number; all runs count"},
    {0},
};

const ColumnSpec TRACE_COLUMNS[] = {
    {"x", COLUMN_NUMBER, "mm", .help = "the axis's position; only the plane's two are needed"},
    {"y", COLUMN_NUMBER, "mm", .help = "likewise"},
    {"z", COLUMN_NUMBER, "mm", .optional = true, .help = "likewise"},
    {0},
};

bool trace_goes_round(const Table *table)
{
    const double *x = table->columns[0].numbers;
    Tally along[] = {tally_of(x, table->rows), tally_of(table->columns[1].numbers, table->rows)};
    double across = tally_range(&along[0]);
    return fabs(tally_range(&along[1]) - across) < across / 2 &&
           fabs(x[table->rows - 1] - x[0]) < 0.9 * across;
}

int circular_axis(const Settings *settings, size_t which)
{
    return (setting_choice(settings, "plane") + (int)which) % 3;
}

/* + and - will not do, since people mean either by them.
 */
static Way *ways_of(Arena *arena, const Table *table, Error *error)
{
    static const char *const words[] = {"ccw|acw|counterclockwise|counter-clockwise|counter "
                                        "clockwise|anticlockwise|anti-clockwise|G3|G03",
                                        "cw|clockwise|G2|G02"};
    const char **texts = table->columns[DIRECTION].texts;
    Way *ways = NEW_ARRAY(arena, Way, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        ways[row] = row && texts[row] == texts[row - 1]        ? ways[row - 1]
                    : name_choice(texts[row], words[CCW]) >= 0 ? CCW
                    : name_choice(texts[row], words[CW]) >= 0  ? CW
                                                               : BOTH_WAYS;
        if (ways[row] == BOTH_WAYS) {
            error_set(error, table_place(table, row),
                      "'%.60s' is not a direction round the circle; write cw or ccw", texts[row]);
            return NULL;
        }
    }
    return ways;
}

static int compare_angles(const void *a, const void *b)
{
    double gap = ((const Sample *)a)->angle - ((const Sample *)b)->angle;
    return (gap > 0) - (gap < 0);
}

/* Sorts a pass whose rows are in no order. Returns how far its rows went round as they were listed.
 */
static double settle_order(Sample *samples, size_t count)
{
    double turned = 0;
    size_t jumps = 0;
    for (size_t i = 1; i < count; i++) {
        double step = remainder(samples[i].angle - samples[i - 1].angle, 2 * PI);
        turned += step;
        jumps += fabs(step) > WIDEST_STEP;
    }
    if (4 * jumps > count) {
        qsort(samples, count, sizeof *samples, compare_angles);
        return 0;
    }
    return turned;
}

static void gather_passes(Evaluation *run, const Table *table, const Way *ways, Path *path)
{
    Groups runs = table_groups(run->arena, table, RUN, "");
    double turned[BOTH_WAYS] = {0};
    for (size_t pass = 0; pass < 2 * runs.count; pass++) {
        const Indices *rows = &runs.items[pass / 2].rows;
        Way way = pass % 2 ? CW : CCW;
        size_t first = path->samples.count;
        path_start_pass(run->arena, path);
        for (const size_t *row = rows->items; row < rows->items + rows->count; row++) {
            if (ways[*row] == way) {
                path_add(run->arena, path, table->columns[ANGLE].numbers[*row],
                         table->columns[DEVIATION].numbers[*row], way);
            }
        }
        turned[way] += first < path->samples.count
                           ? settle_order(path->samples.items + first, path->samples.count - first)
                           : 0;
    }
    if (turned[CCW] < -SHORTEST_ARC && turned[CW] > SHORTEST_ARC) {
        run_caution(run,
                    "The angles fall in the rows marked ccw, and rise in those marked cw. ccw must "
                    "mean towards larger angles; otherwise the signs of the diagnosis are wrong.");
    }
}

static bool read_ballbar(Evaluation *run, Table *table, Path *path, Error *error)
{
    const Way *ways =
        run_table(run, "data", table, error) ? ways_of(run->arena, table, error) : NULL;
    double radius = setting_number(run->settings, "radius");
    for (size_t row = 0; ways && row < table->rows; row++) {
        double deviation = table->columns[DEVIATION].numbers[row];
        if (fabs(deviation) > LONGEST_STROKE * radius) {
            return FAIL(error, table_place(table, row),
                        "a deviation of %.6g mm is too large for a radius of %g mm; give the bar's "
                        "length less the radius, and check the unit",
                        deviation, radius);
        }
    }
    if (ways) {
        gather_passes(run, table, ways, path);
    }
    return ways != NULL;
}

static bool read_trace(Evaluation *run, Table *table, Path *path, Error *error)
{
    int u = circular_axis(run->settings, 0);
    int v = circular_axis(run->settings, 1);
    const ColumnSpec columns[] = {{TRACE_COLUMNS[u].name, COLUMN_NUMBER, .unit = "mm"},
                                  {TRACE_COLUMNS[v].name, COLUMN_NUMBER, .unit = "mm"},
                                  {0}};
    if (!run_table_as(run, "trace", columns, table, error)) {
        return false;
    }
    TraceRest rest;
    if (!trace_to_path(run->arena,
                       (Trace){table->columns[0].numbers, table->columns[1].numbers, table->rows},
                       setting_number(run->settings, "radius"), path, &rest, error)) {
        return error_locate(error, (Place){table->path, 0});
    }
    run_note(run,
             "The trace has %zu pass%s about %s, %s mm, with %zu samples ccw and %zu cw. The other "
             "%zu, of moves to and from the circle, overshoot and dwells, were left out.",
             path->starts.count, path->starts.count == 1 ? "" : "es",
             number_signed(run->arena, rest.centre.x, 3),
             number_signed(run->arena, rest.centre.y, 3), path_count(path, CCW),
             path_count(path, CW), table->rows - path->samples.count);
    if (rest.range_with_overshoots > NOTABLY_WORSE * rest.range + 1 * UM) {
        path->doubt = "the path is much worse beyond its whole turns";
        run_caution(run,
                    "Only whole turns count. With the rest of its passes, the path's range would "
                    "be %.1f µm, not %.1f µm, so it cannot pass. Measure again.",
                    rest.range_with_overshoots / UM, rest.range / UM);
    }
    return true;
}

bool circular_read(Evaluation *run, Path *path, Coverage coverages[BOTH_WAYS], Error *error)
{
    Table table;
    *path = (Path){0};
    if (!(setting_given(run->settings, "trace") ? read_trace : read_ballbar)(run, &table, path,
                                                                             error)) {
        return false;
    }
    for (Way way = CCW; way < BOTH_WAYS; way++) {
        coverages[way] = coverage_of(run->arena, path, way);
        double reach = coverages[way].reach;
        if (path_count(path, way) && reach < SHORTEST_ARC) {
            return FAIL(error, (Place){table.path, 0},
                        "going %s, the readings cover only %.0f° of the circle, and a circle that "
                        "is fitted to so little hides the errors; measure a whole turn, or at "
                        "least 150°, with a reading every degree",
                        way_name(way), reach / DEG);
        }
    }
    return true;
}
