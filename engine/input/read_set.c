#include "engine/input/read_set.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/input/read.h"
#include "engine/input/table/cells.h"
#include "engine/input/table/join.h"

#include <math.h>

/* The files themselves need not have the columns that their names give. */
static const ColumnSpec *specs_for_members(Arena *arena, const FileSet *set,
                                           const ColumnSpec *specs, Error *error)
{
    size_t count = column_count(specs);
    ColumnSpec *relaxed = columns_copy(arena, specs);
    Strings known = {0};
    for (size_t i = 0; i < count; i++) {
        LIST_PUSH(arena, &known, specs[i].name);
    }
    for (size_t i = 0; i < set->names.count; i++) {
        size_t column = column_named(specs, set->names.items[i]);
        if (column == count || specs[column].kind == COLUMN_UNIT) {
            error_set(error, NOWHERE,
                      "{%.40s} in the file's name is no column that a name can give; %s",
                      set->names.items[i], name_suggestion(arena, set->names.items[i], known));
            return NULL;
        }
        relaxed[column].optional = true;
        relaxed[column].aliases = NULL;
    }
    return relaxed;
}

static bool read_number(Arena *arena, const ColumnSpec *spec, const char *text, Column *column,
                        double *value, Error *error)
{
    if (spec->kind == COLUMN_DIRECTION) {
        *value = cell_direction(text);
        return *value != 0 ||
               FAIL(error, NOWHERE,
                    "'%.40s' in its name is not a direction; rename the file, or move it away",
                    text);
    }
    if (!number_parse_either_mark(arena_string(arena, text), value) || fabs(*value) > 1e9) {
        return FAIL(error, NOWHERE,
                    "'%.40s' in its name stands for {%s} and is not a number; rename the file, or "
                    "move it away",
                    text, spec->name);
    }
    column->unit = spec->unit ? column->unit : unit_named(NULL);
    if (!column->unit || !column_takes(spec, column->unit->dimension)) {
        return FAIL(
            error, NOWHERE,
            "{%s} in its name needs the unit of %s; add `unit.%s = %s` or the like to the test",
            spec->name, dimension_name(unit_named(spec->unit)->dimension), spec->name, spec->unit);
    }
    *value *= column->unit->scale;
    return true;
}

/* Returns the value in a form that is the same for 0, 00 and -0; NULL with the error set. */
static const char *fill_column(Arena *arena, const ColumnSpec *spec, const Unit *stated,
                               const char *text, Table *table, Column *column, Error *error)
{
    bool is_text = spec->kind == COLUMN_TEXT;
    double value = 0;
    column->unit = stated ? stated : column->unit;
    if (!is_text && !read_number(arena, spec, text, column, &value, error)) {
        return NULL;
    }
    for (size_t row = 0; column->present && row < table->rows; row++) {
        if (is_text ? !cells_equal(column->texts[row], text)
                    : !(fabs(column->numbers[row] - value) < 1e-9)) {
            error_set(error, table_place(table, row),
                      "the %s here is not the '%.40s' of the file's name; correct one of the two",
                      spec->name, text);
            return NULL;
        }
    }
    column->present = true;
    column->texts = is_text ? NEW_ARRAY(arena, const char *, table->rows) : NULL;
    column->numbers = is_text ? NULL : NEW_ARRAY(arena, double, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        if (is_text) {
            column->texts[row] = text;
        } else {
            column->numbers[row] = value;
        }
    }
    return is_text ? text : arena_string(arena, number_exact(value + 0.0).text);
}

static const char *fill_columns(Arena *arena, const FileSet *set, const SetMember *member,
                                const ColumnSpec *specs, const TableOptions *options, Table *table,
                                Error *error)
{
    Text *values = text_create(arena);
    for (size_t i = 0; i < set->names.count; i++) {
        size_t column = column_named(specs, set->names.items[i]);
        const char *value = fill_column(
            arena, &specs[column], options->columns ? options->columns[column].unit : NULL,
            member->values.items[i], table, &table->columns[column], error);
        if (!value) {
            error_locate(error, (Place){member->path, 0});
            return NULL;
        }
        text_add(values, "%s/", value);
    }
    return values->data;
}

bool table_read_set(Arena *arena, const FileSet *set, const Source *sources,
                    const ColumnSpec *specs, const TableOptions *options, Table *table,
                    Error *error)
{
    if (!set->names.count) {
        return table_read(arena, &sources[0], specs, options, table, error);
    }
    const ColumnSpec *relaxed = specs_for_members(arena, set, specs, error);
    Table *tables = NEW_ARRAY(arena, Table, set->members.count);
    NameIndex seen = {0};
    size_t rows = 0;
    for (size_t i = 0; relaxed && i < set->members.count; i++) {
        const char *values = table_read(arena, &sources[i], relaxed, options, &tables[i], error)
                                 ? fill_columns(arena, set, &set->members.items[i], specs, options,
                                                &tables[i], error)
                                 : NULL;
        if (!values) {
            return false;
        }
        Place place = {sources[i].path, 0};
        size_t first = name_index_add(arena, &seen, values);
        if (first < i) {
            return FAIL(error, place,
                        "its name gives the same values as that of %s; keep one of the two",
                        path_file_name(sources[first].path));
        }
        rows += tables[i].rows;
        if (rows > MAX_TABLE_ROWS) {
            return builder_too_long(place, error);
        }
    }
    return relaxed &&
           tables_join(arena, set->pattern, specs, tables, set->members.count, table, error);
}
