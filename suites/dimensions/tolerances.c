#include "suites/dimensions/tolerances.h"

#include "engine/base/path.h"
#include "engine/base/text.h"

#define ROUNDING 1e-12

/* In mm, a tolerance this wide may well be one in um that lacks its unit. */
#define WIDE_FOR_ALL 1.0
#define WIDE_FOR_ANY 3.0

#define OR_CAMPAIGN ", or set `limit.error.*` in the test"

bool limits_exclude(Limits limits, double value)
{
    return value > limits.upper + ROUNDING || value < limits.lower - ROUNDING;
}

/* A limit on one side counts from 0. */
bool repeats_disagree(const Tally *repeats, Limits limits)
{
    double span = repeats->count > 1 ? tally_range(repeats) - ROUNDING : 0;
    if (isnan(limits.lower) || isnan(limits.upper)) {
        return span > fabs(fmin(limits.lower, limits.upper)) &&
               (limits_exclude(limits, repeats->low) || limits_exclude(limits, repeats->high));
    }
    return span > limits.upper - limits.lower;
}

static Limits limits_in(const Table *table, size_t row)
{
    const Column *columns = table->columns;
    return (Limits){columns[LOWER].present ? columns[LOWER].numbers[row] : NAN,
                    columns[UPPER].present ? columns[UPPER].numbers[row] : NAN};
}

/* Limits that lie about the nominal and not about 0 are sizes, and no tolerances. */
static bool look_like_sizes(Limits limits, double nominal)
{
    double low = fmin(limits.lower, limits.upper);
    double high = fmax(limits.lower, limits.upper);
    bool enclose_zero = limits.lower <= 0 && limits.upper >= 0;
    bool enclose_nominal = limits.lower <= nominal && nominal <= limits.upper;
    return !enclose_zero && (enclose_nominal ||
                             fmax(fabs(low - nominal), fabs(high - nominal)) < fabs(nominal) / 10);
}

static bool check_signs(const Table *table, size_t row, Error *error)
{
    Limits limits = limits_in(table, row);
    const char *name = table->columns[FEATURE].texts[row];
    if (limits.lower == 0 && limits.upper == 0 && !table->by_format) {
        return FAIL(error, table_place(table, row),
                    "the lower tolerance of '%.60s' is not below the upper, as both are 0; leave "
                    "them empty if it has no tolerance" OR_CAMPAIGN,
                    name);
    }
    if (limits.lower >= limits.upper && !(table->by_format && limits.lower == limits.upper)) {
        return FAIL(
            error, table_place(table, row),
            "the lower tolerance of '%.60s' is not below the upper, as when -Tol is printed "
            "without its sign; give each tolerance its sign" OR_CAMPAIGN,
            name);
    }
    return table->by_format || !look_like_sizes(limits, table->columns[NOMINAL].numbers[row]) ||
           FAIL(error, table_place(table, row),
                "the tolerances of '%.60s' lie about its nominal and not about zero, so they look "
                "like limits of size; give them as differences from the nominal" OR_CAMPAIGN,
                name);
}

static bool check_borrowed_unit(Evaluation *run, const Table *table, size_t column, Error *error)
{
    const Column *tolerances = &table->columns[column];
    const Unit *measured = table->columns[MEASURED].unit;
    double narrowest = INFINITY;
    double widest = 0;
    for (size_t row = 0; tolerances->unit_is_assumed && row < table->rows; row++) {
        double size = fabs(tolerances->numbers[row]);
        narrowest = size > 0 ? fmin(narrowest, size) : narrowest;
        widest = fmax(widest, size);
    }
    if (isinf(narrowest)) {
        return true;
    }
    const char *name = FEATURE_COLUMNS[column].name;
    double unit = tolerances->unit->dimension == DIMENSION_ANGLE ? DEG : 1;
    if (!measured || !unit_equal(measured, tolerances->unit) || narrowest >= WIDE_FOR_ALL * unit ||
        widest >= WIDE_FOR_ANY * unit) {
        return FAIL(
            error, table_place(table, 0),
            "column '%s' has no unit, and that of the nominals may not be meant; add `unit.%s "
            "= ...` to the test",
            name, name);
    }
    run_note(run, "%s: the column '%.60s' has no unit, and was read in %s like the sizes.",
             path_file_name(table->path), tolerances->heading, tolerances->unit->symbol);
    return true;
}

/* A column of tolerances that was not recognised would leave one side of every size open. */
static bool check_other_side(const Table *table, Error *error)
{
    bool has_upper = table->columns[UPPER].present;
    for (size_t i = 0; has_upper != table->columns[LOWER].present && i < table->unused.count; i++) {
        const char *heading = table->unused.items[i];
        if (name_matches("*tol*", heading) && !name_matches("*out*", heading)) {
            return FAIL(error, (Place){table->path, 0},
                        "there are %s tolerances only, and %s may hold the others; name it with "
                        "`column.%s`, or rename it if it does not",
                        has_upper ? "upper" : "lower", heading, has_upper ? "lower" : "upper");
        }
    }
    return true;
}

/* One row without its sign shows how the whole file is printed, so all rows are checked. */
static bool check_file(Evaluation *run, const Table *table, Error *error)
{
    for (size_t column = UPPER; column <= LOWER; column++) {
        const Error *fault = table->columns[column].fault;
        if (fault) {
            return FAIL(error, (Place){fault->file, fault->line}, "%s" OR_CAMPAIGN, fault->text);
        }
        if (!check_borrowed_unit(run, table, column, error)) {
            return false;
        }
    }
    Tally lowers = {0};
    for (size_t row = 0; row < table->rows; row++) {
        if (!check_signs(table, row, error)) {
            return false;
        }
        if (!isnan(limits_in(table, row).lower)) {
            tally_add(&lowers, limits_in(table, row).lower);
        }
    }
    if (lowers.count && lowers.low >= 0 && lowers.high > 0 && !table->by_format) {
        run_caution(run,
                    "No lower tolerance in %s is negative. They were read as signed; if the minus "
                    "is only left out in print, the limits here are too tight.",
                    path_file_name(table->path));
    }
    return check_other_side(table, error);
}

static bool same_bound(double a, double b)
{
    return isnan(a) ? isnan(b) : fabs(a - b) <= ROUNDING;
}

/* A repeat may leave its tolerances out. */
static bool take_own_limits(const Table *table, Feature *feature, Error *error)
{
    for (size_t i = 0; i < feature->rows.count; i++) {
        size_t row = feature->rows.items[i];
        Limits limits = limits_in(table, row);
        if (!limits_exist(limits)) {
            continue;
        }
        if ((!isnan(limits.upper) && dimension_in(table, UPPER, row) != feature->dimension) ||
            (!isnan(limits.lower) && dimension_in(table, LOWER, row) != feature->dimension)) {
            return FAIL(error, table_place(table, row),
                        "feature '%.60s' and its tolerances are not both lengths or both angles; "
                        "correct the units" OR_CAMPAIGN,
                        feature->name);
        }
        if (feature->has_own_limits && !(same_bound(limits.lower, feature->limits.lower) &&
                                         same_bound(limits.upper, feature->limits.upper))) {
            return FAIL(error, table_place(table, row),
                        "feature '%.60s' has other tolerances in an earlier row; make them "
                        "agree" OR_CAMPAIGN,
                        feature->name);
        }
        feature->limits = limits;
        feature->has_own_limits = true;
    }
    return true;
}

/* Nearest to a limit, or farthest past one; with no limit, farthest from the nominal. */
static void choose_worst(Feature *feature)
{
    double least = INFINITY;
    feature->worst = &feature->pieces.items[0];
    for (size_t i = 0; i < feature->pieces.count; i++) {
        const Piece *piece = &feature->pieces.items[i];
        double error = tally_mean(&piece->errors);
        double margin = limits_exist(feature->limits)
                            ? fmin(error - feature->limits.lower, feature->limits.upper - error)
                            : -fabs(error);
        if (margin < least - ROUNDING) {
            least = margin;
            feature->worst = piece;
        }
    }
    feature->error = tally_estimate(&feature->worst->errors);
    feature->before = tally_estimate(&feature->worst->before);
}

/* A form tolerance has a nominal of 0 and one side by nature. */
static void remark_on_open_sides(Evaluation *run, const Table *table, const Features *features)
{
    const Feature *first = NULL;
    size_t count = 0;
    for (size_t i = 0; !table->by_format && i < features->count; i++) {
        const Feature *feature = &features->items[i];
        if (feature->has_own_limits && feature->nominal != 0 &&
            (isnan(feature->limits.lower) || isnan(feature->limits.upper))) {
            first = count++ ? first : feature;
        }
    }
    if (first) {
        run_caution(run,
                    "The file gives a tolerance on one side only for %s%s, so the other side is "
                    "not judged.",
                    first->name, text_and_more(run->arena, count - 1));
    }
}

/* A test that judges groups only can do without the file's tolerances. */
static bool take_file_limits(Evaluation *run, const Table *table, Features *features, size_t unset,
                             Error *error)
{
    bool good = check_file(run, table, error);
    for (size_t i = 0; good && i < features->count; i++) {
        good = limits_exist(features->items[i].limits) ||
               take_own_limits(table, &features->items[i], error);
    }
    if (good || unset < features->count || !run_has_limits(run)) {
        return good;
    }
    run_caution(run, "The file's own tolerances were not used: %s.", error->text);
    for (size_t i = 0; i < features->count; i++) {
        features->items[i].limits = (Limits){NAN, NAN};
        features->items[i].has_own_limits = false;
    }
    return true;
}

bool tolerances_apply(Evaluation *run, const Table *table, Features *features, Error *error)
{
    size_t unset = 0;
    for (Feature *feature = features->items; feature < features->items + features->count;
         feature++) {
        run_limits(run, run_name(run, "error", feature->name), &feature->limits.lower,
                   &feature->limits.upper);
        unset += !limits_exist(feature->limits);
    }
    if (unset && !take_file_limits(run, table, features, unset, error)) {
        return false;
    }
    size_t own = 0;
    for (size_t i = 0; i < features->count; i++) {
        own += features->items[i].has_own_limits;
        choose_worst(&features->items[i]);
    }
    remark_on_open_sides(run, table, features);
    if (own == features->count) {
        run_note(run, "The limits are the file's own tolerances.");
    } else if (own) {
        run_note(run, "The limits of %zu of the %zu features are the file's own tolerances%s.", own,
                 features->count,
                 unset > own
                     ? arena_printf(run->arena, "; %zu had none, and are not judged", unset - own)
                     : "");
    } else if (!unset && (table->columns[UPPER].present || table->columns[LOWER].present)) {
        run_note(run, "The file's own tolerances were not used, as the test sets every limit.");
    }
    return true;
}
