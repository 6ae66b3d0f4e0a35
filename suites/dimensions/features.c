#include "suites/dimensions/features.h"

#include "engine/base/names.h"
#include "engine/input/table/groups.h"

#include <math.h>

enum { FEATURE, NOMINAL, MEASURED, BEFORE, GROUP, UNIT };

/* All are sparse: a feature that dropped out unseen would escape its limit. */
const ColumnSpec FEATURE_COLUMNS[] = {
    {"feature", COLUMN_TEXT, .sparse = true, .help = "its name; repeated rows are averaged"},
    {"nominal", COLUMN_NUMBER, "mm", "deg", .sparse = true, .help = "the size on the drawing"},
    {"measured", COLUMN_NUMBER, "mm", "deg", .sparse = true, .help = "the size as measured"},
    {"before", COLUMN_NUMBER, "mm", "deg", .optional = true, .sparse = true,
     .help = "the size of the same feature cut without compensation"},
    {"group", COLUMN_TEXT, .optional = true, .sparse = true,
     .help = "features that are summarised together; `all` by default"},
    {"unit", COLUMN_UNIT, .optional = true, .sparse = true,
     .help = "the unit of the row's numbers, in place of units in the header"},
    {0},
};

static Dimension dimension_in(const Table *table, size_t column, size_t row)
{
    const Column *units = &table->columns[UNIT];
    const Unit *unit = units->present && *units->texts[row] ? unit_find(units->texts[row])
                                                            : table->columns[column].unit;
    return unit ? unit->dimension : DIMENSION_NONE;
}

static const char *group_in(const Table *table, size_t row)
{
    const Column *groups = &table->columns[GROUP];
    return groups->present && *groups->texts[row] ? groups->texts[row] : "all";
}

/* Converting to mm leaves noise in the last digits of large sizes, which could tip an error that
 * lies exactly on its limit. */
static double difference(double measured, double nominal)
{
    double step = pow(10, ceil(log10(fmax(fabs(nominal), 1))) - 14);
    return round((measured - nominal) / step) * step;
}

static bool check_row(const Table *table, size_t row, const Feature *feature, double nominal,
                      Error *error)
{
    Place place = table_place(table, row);
    const char *name = table->columns[FEATURE].texts[row];
    double own_nominal = table->columns[NOMINAL].numbers[row];
    if (!*name || isnan(own_nominal)) {
        return FAIL(error, place, "the row has no %s; fill it in, or remove the row",
                    *name ? "nominal size" : "feature name");
    }
    if (!name_identical(name, feature->name)) {
        return FAIL(error, place,
                    "'%.60s' and '%.60s' differ only in letter case, which limits ignore; rename "
                    "one, or spell both alike",
                    name, feature->name);
    }
    for (size_t column = NOMINAL; column <= BEFORE; column++) {
        if (table->columns[column].present &&
            dimension_in(table, column, row) != feature->dimension) {
            return FAIL(
                error, place,
                "feature '%.60s' is given both as a length and as an angle; correct its units",
                name);
        }
    }
    return (difference(own_nominal, nominal) == 0 &&
            name_equal(group_in(table, row), feature->group)) ||
           FAIL(error, place,
                "feature '%.60s' has another nominal size or group in line %zu; give different "
                "features different names",
                name, feature->place.line);
}

static bool gather_one(const Table *table, const Group *rows, Feature *feature, Error *error)
{
    size_t first = rows->rows.items[0];
    double nominal = table->columns[NOMINAL].numbers[first];
    *feature = (Feature){.name = rows->name,
                         .group = group_in(table, first),
                         .dimension = dimension_in(table, NOMINAL, first),
                         .place = table_place(table, first)};
    Tally errors[2] = {0};
    for (size_t i = 0; i < rows->rows.count; i++) {
        size_t row = rows->rows.items[i];
        if (!check_row(table, row, feature, nominal, error)) {
            return false;
        }
        for (size_t k = 0; k < 2; k++) {
            const Column *column = &table->columns[MEASURED + k];
            if (column->present && !isnan(column->numbers[row])) {
                tally_add(&errors[k], difference(column->numbers[row], nominal));
            }
        }
    }
    feature->error = tally_estimate(&errors[0]);
    feature->before = tally_estimate(&errors[1]);
    feature->missing = rows->rows.count - errors[0].count;
    return true;
}

bool features_gather(Arena *arena, const Table *table, Features *features, Error *error)
{
    Groups named = table_groups(arena, table, FEATURE, "");
    *features = (Features){NEW_ARRAY(arena, Feature, named.count), named.count, named.count};
    for (size_t i = 0; i < named.count; i++) {
        if (!gather_one(table, &named.items[i], &features->items[i], error)) {
            return false;
        }
    }
    return true;
}

Estimate improvement_of(Estimate after, Estimate before)
{
    double ratio = before.value != 0 ? fabs(after.value / before.value) : NAN;
    return (Estimate){1 - ratio,
                      hypot(after.uncertainty, ratio * before.uncertainty) / fabs(before.value)};
}
