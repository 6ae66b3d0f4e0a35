#include "suites/checklist/sheet.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/table/cells.h"
#include "engine/input/table/groups.h"
#include "engine/input/table/heading.h"
#include "suites/checklist/cells.h"

#include <math.h>
#include <string.h>

enum { CHECK, VALUE, UNIT, LIMIT, TAKE, DESCRIPTION, REMARK };

const ColumnSpec SHEET_COLUMNS[] = {
    {"check", COLUMN_TEXT, .sparse = true,
     .help = "its short name, as in `check.NAME`; a row without one goes on from the row above"},
    {"value", COLUMN_TEXT, .sparse = true, .aliases = "measured|reading|result|actual",
     .help = "a number, or yes or no; also ok and nok, pass and fail"},
    {"unit", COLUMN_TEXT, .optional = true, .sparse = true, .aliases = "units",
     .help = "any unit; one that is not known is kept as written, and a limit must use the same"},
    {"limit", COLUMN_TEXT, .optional = true, .sparse = true,
     .aliases = "limits|tolerance|tol|permissible|allowed",
     .help = "as in a campaign, a bare V for +/- V, or yes or no; the campaign's `limit.` wins"},
    {"take", COLUMN_TEXT, .optional = true, .sparse = true,
     .help = "how several rows of a check combine: worst (the default), range or mean"},
    {"description", COLUMN_TEXT, .optional = true, .sparse = true,
     .help = "printed in place of the name"},
    {"remark", COLUMN_TEXT, .optional = true, .sparse = true,
     .aliases = "remarks|comment|comments|note|notes", .help = "printed under it"},
    {0},
};

typedef struct {
    Cells cells;
    const Table *table;
    Quantity *values; /* of each row, with the unit that the row states, or NULL */
} Reader;

static const char *text_at(const Table *table, size_t column, size_t row)
{
    const char *text = table->columns[column].present ? table->columns[column].texts[row] : "";
    return column != CHECK && cell_is_missing(text) ? "" : text;
}

/* That in a heading such as "value (um)", or NULL. */
static const Unit *unit_of_column(Arena *arena, const Column *column)
{
    Heading heading = heading_parse(arena, column->heading ? column->heading : "");
    const Unit *unit = heading.unknown_unit ? unit_kept(arena, heading.unknown_unit) : heading.unit;
    return unit && heading.factor != 1
               ? unit_kept(arena, arena_printf(arena, "%g %s", heading.factor, unit->name))
               : unit;
}

static bool read_value(Reader *reader, size_t row, const Unit *of_column, Error *error)
{
    Place place = table_place(reader->table, row);
    Quantity *value = &reader->values[row];
    if (!cells_read_value(&reader->cells, text_at(reader->table, VALUE, row), place, value,
                          error)) {
        return false;
    }
    const char *beside = text_at(reader->table, UNIT, row);
    const Unit *const stated[] = {*beside ? unit_kept(reader->cells.arena, beside) : NULL,
                                  of_column};
    for (size_t i = 0;
         i < COUNT_OF(stated) && !(value->unit && value->unit->dimension == DIMENSION_ANSWER);
         i++) {
        if (stated[i] && value->unit &&
            !(unit_converts(stated[i], value->unit) && unit_equal(stated[i], value->unit))) {
            return FAIL(error, place,
                        "the value is said to be in both %.40s and %.40s; keep the true unit only",
                        value->unit->name, stated[i]->name);
        }
        value->unit = stated[i] ? stated[i] : value->unit;
    }
    return true;
}

/* People name a check once, and write its further readings below. */
static bool name_every_row(Table *table, Sheet *sheet, Error *error)
{
    const char **names = table->columns[CHECK].texts;
    for (size_t row = 0, named = 0; row < table->rows; row++) {
        const char *description = text_at(table, DESCRIPTION, row);
        bool has_content = *text_at(table, VALUE, row) || *text_at(table, LIMIT, row) ||
                           *text_at(table, UNIT, row);
        bool goes_on =
            row && *names[row - 1] &&
            (!*description || name_equal(description, text_at(table, DESCRIPTION, named)));
        if (*names[row]) {
            named = row;
        } else if (!has_content) {
            sheet->headings++;
        } else if (goes_on) {
            names[row] = names[named];
        } else {
            return FAIL(error, table_place(table, row),
                        "this row has no name; give it one in the column `check`");
        }
    }
    return true;
}

static bool read_take(const Table *table, const Group *group, Check *check, Error *error)
{
    const char *first = NULL;
    for (size_t i = 0; i < group->rows.count; i++) {
        const char *take = text_at(table, TAKE, group->rows.items[i]);
        Place place = table_place(table, group->rows.items[i]);
        if (*take && name_choice(take, TAKE_NAMES) < 0) {
            return FAIL(error, place, "take cannot be '%.60s'; use worst, range or mean", take);
        }
        if (*take && first && !name_equal(take, first)) {
            return FAIL(
                error, place,
                "check %.60s takes both %s and %s; choose one, or give the rows names of their own",
                check->name, first, take);
        }
        first = *take ? take : first;
    }
    check->take = first ? (Take)name_choice(first, TAKE_NAMES) : TAKE_WORST;
    return true;
}

static void add_words(Arena *arena, const Table *table, size_t row, Check *check, NameIndex *seen)
{
    for (size_t column = DESCRIPTION; column <= REMARK; column++) {
        const char *text = text_at(table, column, row);
        size_t known = seen->names.count;
        if (!*text || name_index_add(arena, seen, text) < known) {
            continue;
        }
        if (column == DESCRIPTION && !*check->description) {
            check->description = text;
        } else {
            LIST_PUSH(arena, &check->remarks, text);
        }
    }
}

static bool same_bound(double a, double b)
{
    return isnan(a) ? isnan(b) : fabs(a - b) <= 1e-9 * fabs(a);
}

/* A limit without a unit is in that of its column, or else of its row. */
static bool add_limit(const Reader *reader, size_t row, const Unit *of_row, Check *check,
                      Error *error)
{
    const char *text = text_at(reader->table, LIMIT, row);
    Place place = table_place(reader->table, row);
    Rule limit;
    if (!*text) {
        return true;
    }
    if (!cells_read_limit(&reader->cells, text, place, &limit, error)) {
        return false;
    }
    const Unit *of_column = unit_of_column(reader->cells.arena, &reader->table->columns[LIMIT]);
    const Unit *unit = limit.unit->dimension != DIMENSION_NONE ? limit.unit
                       : of_column                             ? of_column
                                                               : of_row;
    bool is_open =
        !check->values.count && (!*check->unit->name || unit->dimension == DIMENSION_ANSWER);
    check->unit = is_open ? unit : check->unit;
    if (!unit_converts(unit, check->unit)) {
        return FAIL(
            error, place,
            "the limit '%.60s' does not fit the value of %.60s, which is %s%.40s; write it like "
            "`max 5`, `7 .. 9` or `8 +/- 1`, in that unit, or as yes or no for an answer",
            text, check->name, *check->unit->name ? "in " : "without a unit", check->unit->name);
    }
    double lower = limit.lower * unit->scale;
    double upper = limit.upper * unit->scale;
    if (!isnan(fmin(check->lower, check->upper)) &&
        !(same_bound(lower, check->lower) && same_bound(upper, check->upper))) {
        return FAIL(
            error, place,
            "check %.60s has two different limits; keep one, or give the rows names of their own",
            check->name);
    }
    check->lower = lower, check->upper = upper;
    return true;
}

/* `unit` is that of the row above, for a row that states none. */
static bool add_value(const Reader *reader, size_t row, const Unit **unit, Check *check,
                      Error *error)
{
    Arena *arena = reader->cells.arena;
    Quantity value = reader->values[row];
    Place place = table_place(reader->table, row);
    const char *text = text_at(reader->table, VALUE, row);
    bool was_answer = (*unit)->dimension == DIMENSION_ANSWER;
    *unit = value.unit ? value.unit : was_answer && !isnan(value.number) ? unit_named(NULL) : *unit;
    check->unit = check->values.count || *check->unit->name ? check->unit : *unit;
    if (isnan(value.number)) {
        place_keep_first(&check->first_empty, place);
        LIST_PUSH(arena, &check->written, "–");
        return true;
    }
    if (!unit_converts(*unit, check->unit)) {
        return FAIL(error, place,
                    "this value of %.60s is in '%.40s' and an earlier one in '%.40s'; use one "
                    "unit, or give the rows names of their own",
                    check->name, (*unit)->name, check->unit->name);
    }
    bool is_plain = unit_equal(*unit, check->unit) || strstr(text, (*unit)->name);
    LIST_PUSH(arena, &check->values, value.number * (*unit)->scale);
    LIST_PUSH(arena, &check->written,
              is_plain ? text : arena_printf(arena, "%s %s", text, (*unit)->symbol));
    return true;
}

/* Unlike yes and no, a word such as nok is a verdict, and says itself which answer is wanted. */
static bool settle_answer(Check *check, Error *error)
{
    for (size_t i = 0; i < check->written.count; i++) {
        const char *word = check->written.items[i];
        check->is_verdict |=
            !isnan(answer_parse(word)) && name_choice(word, "yes|y|true|no|n|false") < 0;
    }
    check->lower = check->upper = check->is_verdict && isnan(check->lower) ? 1 : check->lower;
    return check->take == TAKE_WORST ||
           FAIL(error, check->place,
                "check %.60s is answered yes or no, which has no range or mean; leave `take` empty",
                check->name);
}

static bool gather_check(const Reader *reader, const Group *group, Check *check, Error *error)
{
    const Unit *unit = unit_named(NULL);
    NameIndex seen = {0};
    *check = (Check){group->name,  "",
                     .unit = unit, .lower = NAN,
                     .upper = NAN, .place = table_place(reader->table, group->rows.items[0])};
    for (size_t i = 0; i < group->rows.count; i++) {
        size_t row = group->rows.items[i];
        if (!add_value(reader, row, &unit, check, error) ||
            !add_limit(reader, row, unit, check, error)) {
            return false;
        }
        add_words(reader->cells.arena, reader->table, row, check, &seen);
    }
    return read_take(reader->table, group, check, error) &&
           (check->unit->dimension != DIMENSION_ANSWER || settle_answer(check, error));
}

/* Without such a column, a check would be judged on part of its readings or against another limit.
 */
static bool check_unused(Arena *arena, const Table *table, Error *error)
{
    Strings weighty = text_split(arena,
                                 "nominal*|target*|set*point*|min*|max*|lower*|upper*|tol*|*"
                                 "tolerance*|*limit*|value*|reading*|measured*|actual*",
                                 '|');
    for (size_t i = 0; i < table->unused.count; i++) {
        for (size_t k = 0; k < weighty.count; k++) {
            if (name_matches(arena_printf(arena, "'%s'", weighty.items[k]),
                             table->unused.items[i])) {
                return FAIL(error, (Place){table->path, 0},
                            "the column %s would not count; give each reading a row of its own, "
                            "and write the whole limit in `limit`, as in 8 +/- 0.5. Rename the "
                            "column if it is only a note",
                            table->unused.items[i]);
            }
        }
    }
    return true;
}

/* As on each page of a printed form. */
static void drop_repeated_headers(Arena *arena, Table *table)
{
    bool *keep = NEW_ARRAY(arena, bool, table->rows);
    size_t kept = 0;
    for (size_t row = 0; row < table->rows; row++) {
        keep[row] = !name_equal(text_at(table, VALUE, row), table->columns[VALUE].heading);
        kept += keep[row];
    }
    if (kept) {
        table_keep_rows(table, SHEET_COLUMNS, keep);
    }
}

bool sheet_gather(Arena *arena, Table *table, Sheet *sheet, Error *error)
{
    drop_repeated_headers(arena, table);
    Reader reader = {{arena, {.declared = table->decimal, .comma_is_usual = table->comma_is_usual}},
                     table,
                     NEW_ARRAY(arena, Quantity, table->rows)};
    const Unit *of_column = unit_of_column(arena, &table->columns[VALUE]);
    *sheet = (Sheet){0};
    for (size_t row = 0; row < table->rows; row++) {
        if (!read_value(&reader, row, of_column, error)) {
            return false;
        }
    }
    if (!check_unused(arena, table, error) ||
        !decimals_check_strictly(&reader.cells.decimals, table->path, error) ||
        !name_every_row(table, sheet, error)) {
        return false;
    }
    Groups groups = table_groups(arena, table, CHECK, "");
    for (size_t i = 0; i < groups.count; i++) {
        Check check;
        if (!*groups.items[i].name) {
            continue;
        }
        if (!gather_check(&reader, &groups.items[i], &check, error)) {
            return false;
        }
        LIST_PUSH(arena, &sheet->checks, check);
    }
    return sheet->checks.count ||
           FAIL(error, table_place(table, 0), "no row names a check; fill in the column `check`");
}
