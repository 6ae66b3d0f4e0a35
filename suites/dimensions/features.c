#include "suites/dimensions/features.h"

#include "engine/base/names.h"

#include <math.h>

/* A size of this many mm or more is never off by nearly all of itself. */
#define LEAST_TELLING_SIZE 1.0
#define IMPLAUSIBLE_SHARE 0.9

/* All are sparse: a feature that dropped out unseen would escape its limit. */
const ColumnSpec FEATURE_COLUMNS[] = {
    {"feature", COLUMN_TEXT, .sparse = true, .role = ROLE_NAME,
     .aliases = "feature name|name|element|characteristic",
     .help = "its name; repeated rows of one part are averaged"},
    {"nominal", COLUMN_NUMBER, "mm", "deg", .sparse = true,
     .aliases = "nom|nominal value|nominal size", .help = "the size on the drawing"},
    {"measured", COLUMN_NUMBER, "mm", "deg", .sparse = true, .role = ROLE_READING,
     .aliases = "actual|meas|actual value|measured value", .help = "the size as measured"},
    {"before", COLUMN_NUMBER, "mm", "deg", .optional = true, .sparse = true,
     .help = "the size of the same feature cut without compensation"},
    {"group", COLUMN_TEXT, .optional = true, .sparse = true,
     .help = "features that are summarised together; `all` by default"},
    {"unit", COLUMN_UNIT, .optional = true, .sparse = true, .aliases = "units",
     .help = "the unit of the row's numbers, in place of units in the header"},
    {"upper", COLUMN_NUMBER, "mm", "deg", .optional = true, .sparse = true, .lenient = true,
     .unit_from = "nominal",
     .aliases = "upper tol|upper tolerance|+tol|+tolerance|tol+|plus tol|utol",
     .help = "the upper tolerance, signed and from the nominal; the limit where the campaign sets "
             "none"},
    {"lower", COLUMN_NUMBER, "mm", "deg", .optional = true, .sparse = true, .lenient = true,
     .unit_from = "nominal",
     .aliases = "lower tol|lower tolerance|-tol|-tolerance|−tol|–tol|tol-|minus tol|ltol",
     .help = "the lower tolerance, likewise"},
    {"characteristic", COLUMN_TEXT, .optional = true, .sparse = true, .lenient = true,
     .role = ROLE_NAME, .aliases = "axis|ax",
     .help = "what was measured of the feature, as in `error.CIR1.X`"},
    {"part", COLUMN_TEXT, .optional = true, .sparse = true, .lenient = true, .role = ROLE_NAME,
     .per_file = true,
     .aliases = "part no|part #|part number|part id|serial|serial no|serial number|s/n",
     .help = "the part that was measured; the worst one gives a feature's result"},
    {"status", COLUMN_TEXT, .optional = true, .sparse = true, .lenient = true,
     .help = "the measuring machine's own verdict, pass or fail, to compare with"},
    {0},
};

Dimension dimension_in(const Table *table, size_t column, size_t row)
{
    const Column *units = &table->columns[UNIT];
    const Unit *unit = table->columns[column].unit;
    bool keeps_own = unit && FEATURE_COLUMNS[column].unit_from;
    unit = units->present && *units->texts[row] && !keeps_own ? unit_find(units->texts[row]) : unit;
    return unit ? unit->dimension : DIMENSION_NONE;
}

static const char *text_in(const Table *table, size_t column, size_t row)
{
    return table->columns[column].present ? table->columns[column].texts[row] : "";
}

static const char *group_in(const Table *table, size_t row)
{
    const char *group = text_in(table, GROUP, row);
    return *group ? group : "all";
}

/* Converting to mm leaves noise in the last digits of large sizes, which could tip an error that
 * lies exactly on its limit. */
static double difference(double measured, double nominal)
{
    double step = pow(10, ceil(log10(fmax(fabs(nominal), 1))) - 14);
    return round((measured - nominal) / step) * step;
}

static double error_in(const Table *table, size_t column, size_t row, const Feature *feature)
{
    double error = difference(table->columns[column].numbers[row], feature->nominal);
    return feature->dimension == DIMENSION_ANGLE && fabs(error) > PI
               ? difference(remainder(error, 2 * PI), 0)
               : error;
}

/* A printout names a part, or a feature with several characteristics, in its first row only. */
static void fill_down(Table *table)
{
    const char **features = table->columns[FEATURE].texts;
    const char **parts = table->columns[PART].texts;
    for (size_t row = 1; row < table->rows; row++) {
        if (!*features[row] && *text_in(table, CHARACTERISTIC, row)) {
            features[row] = features[row - 1];
        }
        if (parts && !*parts[row]) {
            parts[row] = parts[row - 1];
        }
    }
}

/* A row with a verdict and no size is a check by gauge or by eye. Only a failure is kept. */
static void settle_checks(Arena *arena, Table *table, Features *features)
{
    const Column *columns = table->columns;
    bool *keep = NEW_ARRAY(arena, bool, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        const char *word = text_in(table, STATUS, row);
        Said said = status_of_word(word);
        bool is_check =
            said && isnan(columns[NOMINAL].numbers[row]) && isnan(columns[MEASURED].numbers[row]);
        keep[row] = !is_check || said == SAID_FAIL || features->passed_checks + 1 == table->rows;
        features->passed_checks += !keep[row];
        features->odd_status =
            !said && *word && !features->odd_status ? word : features->odd_status;
        if (is_check && said == SAID_FAIL) {
            columns[NOMINAL].numbers[row] = 0;
        }
    }
    table_keep_rows(table, FEATURE_COLUMNS, keep);
}

static bool has_several_characteristics(Arena *arena, const Table *table)
{
    Groups named = table->columns[CHARACTERISTIC].present ? table_groups(arena, table, FEATURE, "")
                                                          : (Groups){0};
    for (size_t i = 0; i < named.count; i++) {
        const Indices *rows = &named.items[i].rows;
        for (size_t k = 1; k < rows->count; k++) {
            if (!name_equal(text_in(table, CHARACTERISTIC, rows->items[k]),
                            text_in(table, CHARACTERISTIC, rows->items[0]))) {
                return true;
            }
        }
    }
    return false;
}

static void add_characteristics_to_names(Arena *arena, Table *table)
{
    const char **features = table->columns[FEATURE].texts;
    for (size_t row = 0; row < table->rows; row++) {
        const char *characteristic = text_in(table, CHARACTERISTIC, row);
        if (*features[row] && *characteristic) {
            features[row] = arena_printf(arena, "%s.%s", features[row], characteristic);
        }
    }
}

static bool check_row(const Table *table, size_t row, const Feature *feature, Error *error)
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
        Dimension dimension =
            table->columns[column].present ? dimension_in(table, column, row) : DIMENSION_NONE;
        if (dimension && dimension != feature->dimension) {
            return FAIL(
                error, place,
                "feature '%.60s' is given both as a length and as an angle; correct its units",
                name);
        }
    }
    return (difference(own_nominal, feature->nominal) == 0 &&
            name_equal(group_in(table, row), feature->group)) ||
           FAIL(error, place,
                "feature '%.60s' has another nominal size or group in line %zu; give different "
                "features different names%s",
                name, feature->place.line,
                table->unused.count && !table->columns[CHARACTERISTIC].present
                    ? ", or name the column that parts them with `column.characteristic`"
                    : "");
}

static void add_row(Piece *piece, Feature *feature, const Table *table, size_t row)
{
    const Column *before = &table->columns[BEFORE];
    if (isnan(table->columns[MEASURED].numbers[row])) {
        feature->missing++;
    } else {
        tally_add(&piece->errors, error_in(table, MEASURED, row, feature));
    }
    if (before->present && !isnan(before->numbers[row])) {
        tally_add(&piece->before, error_in(table, BEFORE, row, feature));
    }
    Said said = status_of_word(text_in(table, STATUS, row));
    piece->said = said > piece->said ? said : piece->said;
}

typedef struct {
    NameIndex names;
    Indices pieces; /* for each part, where the latest feature that it has keeps its piece */
} Parts;

static size_t enter_part(Arena *arena, Parts *parts, const char *name)
{
    size_t part = name_index_add(arena, &parts->names, name);
    if (part >= parts->pieces.count) {
        LIST_PUSH(arena, &parts->pieces, 0);
    }
    return part;
}

static Piece *piece_for(Arena *arena, Parts *parts, Feature *feature, const char *name)
{
    size_t part = enter_part(arena, parts, name);
    size_t *at = &parts->pieces.items[part];
    if (*at >= feature->pieces.count || feature->pieces.items[*at].part != part) {
        *at = feature->pieces.count;
        LIST_PUSH(arena, &feature->pieces, (Piece){.part = part});
    }
    return &feature->pieces.items[*at];
}

static bool gather_one(Arena *arena, const Table *table, const Group *rows, Parts *parts,
                       Feature *feature, Error *error)
{
    size_t first = rows->rows.items[0];
    *feature = (Feature){.name = rows->name,
                         .group = group_in(table, first),
                         .dimension = dimension_in(table, NOMINAL, first),
                         .nominal = table->columns[NOMINAL].numbers[first],
                         .place = table_place(table, first),
                         .rows = rows->rows};
    feature->dimension =
        feature->dimension ? feature->dimension : DIMENSION_LENGTH; /* a failed check */
    /* Without these two columns, rows that should stay apart would be averaged. */
    for (size_t column = CHARACTERISTIC; rows->rows.count > 1 && column <= PART; column++) {
        if (table->columns[column].fault) {
            *error = *table->columns[column].fault;
            return false;
        }
    }
    for (size_t i = 0; i < rows->rows.count; i++) {
        size_t row = rows->rows.items[i];
        if (!check_row(table, row, feature, error)) {
            return false;
        }
        add_row(piece_for(arena, parts, feature, text_in(table, PART, row)), feature, table, row);
    }
    return true;
}

static bool check_plausible(const Features *features, Error *error)
{
    const Feature *example = NULL;
    size_t count = 0;
    for (size_t i = 0; i < features->count; i++) {
        const Feature *feature = &features->items[i];
        double size = fabs(feature->nominal);
        const Tally *errors = feature->pieces.count ? &feature->pieces.items[0].errors : NULL;
        if (feature->dimension == DIMENSION_LENGTH && size >= LEAST_TELLING_SIZE && errors &&
            errors->count) {
            if (fabs(errors->mean) < IMPLAUSIBLE_SHARE * size) {
                return true;
            }
            example = count++ ? example : feature;
        }
    }
    return count < 2 ||
           FAIL(error, example->place,
                "every size is implausibly far from its nominal, such as %.6g mm against %.6g mm "
                "for '%.60s'; check the units, that `measured` holds sizes and not deviations, and "
                "that no blank in a name shifts the columns",
                example->nominal + example->pieces.items[0].errors.mean, example->nominal,
                example->name);
}

bool features_gather(Arena *arena, Table *table, Features *features, Error *error)
{
    *features = (Features){0};
    fill_down(table);
    settle_checks(arena, table, features);
    if (has_several_characteristics(arena, table)) {
        add_characteristics_to_names(arena, table);
    }
    Parts parts = {0};
    for (size_t row = 0; table->columns[PART].present && row < table->rows; row++) {
        enter_part(arena, &parts, text_in(table, PART, row));
    }
    Groups named = table_groups(arena, table, FEATURE, "");
    features->items = NEW_ARRAY(arena, Feature, named.count);
    features->count = named.count;
    for (size_t i = 0; i < named.count; i++) {
        if (!gather_one(arena, table, &named.items[i], &parts, &features->items[i], error)) {
            return false;
        }
    }
    features->parts = parts.names.names;
    return table->by_format || check_plausible(features, error);
}

Estimate improvement_of(Estimate after, Estimate before)
{
    double ratio = before.value != 0 ? fabs(after.value / before.value) : NAN;
    return (Estimate){1 - ratio,
                      hypot(after.uncertainty, ratio * before.uncertainty) / fabs(before.value)};
}
