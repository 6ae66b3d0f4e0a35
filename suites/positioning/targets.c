#include "suites/positioning/targets.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/input/table/groups.h"
#include "suites/positioning/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare_targets(const void *a, const void *b)
{
    double x = ((const Target *)a)->position;
    double y = ((const Target *)b)->position;
    return (x > y) - (x < y);
}

static double order_of(const Column *runs, size_t row)
{
    const char *digits = runs->present ? strpbrk(runs->texts[row], "0123456789") : NULL;
    return (digits ? (double)strtol(digits, NULL, 10) : 0) + (double)row / (double)MAX_TABLE_ROWS;
}

static bool gather_one(Arena *arena, const Table *table, const Group *group, Target *target,
                       Error *error)
{
    const Column *columns = table->columns;
    NameIndex runs[WAYS] = {0};
    *target = (Target){.position = columns[TARGET].numbers[group->rows.items[0]],
                       .place = table_place(table, group->rows.items[0])};
    for (size_t i = 0; i < group->rows.count; i++) {
        size_t row = group->rows.items[i];
        if (isnan(columns[DEVIATION].numbers[row])) {
            continue;
        }
        size_t way = columns[DIRECTION].numbers[row] < 0;
        if (columns[RUN].present && name_index_add(arena, &runs[way], columns[RUN].texts[row]) <
                                        target->readings[way].count) {
            return FAIL(
                error, table_place(table, row),
                "run %.20s has this target twice in this direction; keep one reading, or "
                "number the runs apart%s",
                columns[RUN].texts[row],
                table->unused.count
                    ? ". If another column parts two tests, choose one with `where.HEADING = TEXT`"
                    : "");
        }
        tally_add(&target->readings[way], columns[DEVIATION].numbers[row]);
        LIST_PUSH(arena, &target->runs[way],
                  vec3(order_of(&columns[RUN], row), columns[DEVIATION].numbers[row], 0));
    }
    points_sort(target->runs[UP], 0);
    points_sort(target->runs[DOWN], 0);
    return true;
}

static bool count_runs(const Table *table, Targets *targets, Error *error)
{
    for (size_t i = 0; i < WAYS * targets->all.count; i++) {
        const Target *target = &targets->all.items[i / WAYS];
        size_t runs = target->readings[i % WAYS].count;
        if (!runs && targets->measured[i % WAYS]) {
            return FAIL(error, target->place,
                        "target %.10g has no run in the %c direction, as other targets have; "
                        "measure it in both, or remove it",
                        target->position / table->columns[TARGET].unit->scale, "+-"[i % WAYS]);
        }
        targets->fewest_runs = runs && (!targets->fewest_runs || runs < targets->fewest_runs)
                                   ? runs
                                   : targets->fewest_runs;
        targets->most_runs = runs > targets->most_runs ? runs : targets->most_runs;
    }
    return true;
}

static void count_empty_rows(const Table *table, Targets *targets)
{
    for (size_t row = 0; row < table->rows; row++) {
        if (isnan(table->columns[DEVIATION].numbers[row]) && !targets->empty_rows++) {
            targets->first_empty = table_place(table, row);
        }
    }
}

bool targets_gather(Arena *arena, const Table *table, Targets *targets, Error *error)
{
    Dimension dimension = table->columns[TARGET].unit->dimension;
    *targets = (Targets){.rotary = dimension == DIMENSION_ANGLE};
    count_empty_rows(table, targets);
    Groups groups = table_groups_by_number(arena, table, TARGET);
    for (size_t i = 0; i < groups.count; i++) {
        Target target;
        if (!gather_one(arena, table, &groups.items[i], &target, error)) {
            return false;
        }
        if (!target.readings[UP].count && !target.readings[DOWN].count) {
            LIST_PUSH(arena, &targets->unread, target.position);
            continue;
        }
        LIST_PUSH(arena, &targets->all, target);
        targets->measured[UP] |= target.readings[UP].count > 0;
        targets->measured[DOWN] |= target.readings[DOWN].count > 0;
    }
    if (targets->all.count < 2) {
        return FAIL(error, table_place(table, 0), "%s; measure several along the axis",
                    targets->all.count ? "there is only one target with readings"
                                       : "no target has a reading");
    }
    bool counted = count_runs(table, targets, error);
    qsort(targets->all.items, targets->all.count, sizeof(Target), compare_targets);
    return counted;
}

const char *targets_doubt(const Targets *targets)
{
    return targets->unread.count ? "a target has no readings" : NULL;
}

double target_mean(const Target *target)
{
    double up = tally_mean(&target->readings[UP]);
    double down = tally_mean(&target->readings[DOWN]);
    return (fmin(up, down) + fmax(up, down)) / 2;
}

static void add_known(Tally *tally, double value)
{
    if (!isnan(value)) {
        tally_add(tally, value);
    }
}

/* Tallies for each direction, and then one for both. */
Parameters targets_parameters(const Targets *targets)
{
    Tally means[WAYS + 1] = {0};
    Tally bands[WAYS + 1] = {0};
    Tally spreads[WAYS + 1] = {0};
    Tally middles = {0};
    Tally reversals = {0};
    Tally vdi_bands = {0};
    Tally vdi_spreads = {0};
    double variance = 0;
    double freedom = 0;
    for (const Target *target = targets->all.items;
         target < targets->all.items + targets->all.count; target++) {
        double m[WAYS];
        double s[WAYS];
        for (size_t way = 0; way < WAYS; way++) {
            m[way] = tally_mean(&target->readings[way]);
            s[way] = tally_deviation(&target->readings[way]);
            for (size_t into = way; into <= WAYS; into += WAYS - way) {
                add_known(&means[into], m[way]);
                add_known(&bands[into], m[way] + 2 * s[way]);
                add_known(&bands[into], m[way] - 2 * s[way]);
                add_known(&spreads[into], 4 * s[way]);
            }
            variance += s[way] * s[way] / (double)target->readings[way].count;
            freedom += (double)target->readings[way].count - 1;
        }
        add_known(&middles, (m[UP] + m[DOWN]) / 2);
        add_known(&reversals, m[UP] - m[DOWN]);
        add_known(&spreads[WAYS], 2 * s[UP] + 2 * s[DOWN] + fabs(m[UP] - m[DOWN]));
        double spread = 3 * (s[UP] + s[DOWN]);
        add_known(&vdi_spreads, spread);
        add_known(&vdi_bands, fmax(m[UP], m[DOWN]) + spread / 2);
        add_known(&vdi_bands, fmin(m[UP], m[DOWN]) - spread / 2);
    }
    return (Parameters){
        tally_range(&bands[WAYS]),
        {tally_range(&bands[UP]), tally_range(&bands[DOWN])},
        tally_range(&means[WAYS]),
        {tally_range(&means[UP]), tally_range(&means[DOWN])},
        tally_largest(&spreads[WAYS]),
        {tally_largest(&spreads[UP]), tally_largest(&spreads[DOWN])},
        tally_range(&middles),
        tally_largest(&reversals),
        {tally_mean(&reversals),
         coverage_factor(freedom) * sqrt(variance) / (double)targets->all.count},
        tally_range(&vdi_bands),
        tally_largest(&vdi_spreads),
    };
}
