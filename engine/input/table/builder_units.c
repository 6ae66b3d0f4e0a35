/* Which unit each column, or each cell, is in. */
#include "engine/base/number.h"
#include "engine/input/table/builder_state.h"
#include "engine/input/table/cells.h"
#include "engine/input/table/factor.h"
#include "engine/input/table/unknown_units.h"

#include <math.h>

bool builder_is_unit_row(const Builder *builder, const Row *row)
{
    bool any = false;
    for (size_t i = 0; i < builder->count; i++) {
        const char *cell = cell_of(builder, row, i);
        if (!column_is_numeric(&builder->specs[i])) {
            continue;
        }
        Heading below = heading_parse_below(builder->scratch, cell);
        if (cell_is_value(cell) && !(below.unit && below.factor < 1)) {
            return false;
        }
        any |= below.unit != NULL;
    }
    return any;
}

static bool check_dimension(const ColumnSpec *spec, const Unit *unit, Place place, Error *error)
{
    Dimension wanted = unit_named(spec->unit)->dimension;
    return column_takes(spec, unit->dimension) ||
           FAIL(error, place, "column '%s' must be %s, but its unit is %s; use %s", spec->name,
                dimension_name(wanted), unit->name, dimension_units(wanted));
}

static bool contradict(const Builder *builder, size_t i, const Unit *one, const Unit *other,
                       Error *error)
{
    return FAIL(error, builder->header,
                "column '%s' is said to be in both %s and %s; keep the true unit only",
                builder->specs[i].name, one->name, other->name);
}

/* Whether the campaign's unit already holds the heading's factor, as um does for x0.001. */
static bool holds_factor(const Unit *stated, double factor)
{
    bool is_count = number_scan(stated->name, &(double){0});
    return is_count || (stated->dimension == DIMENSION_LENGTH &&
                        (fabs(stated->scale / factor - 1) < 1e-9 ||
                         fabs(stated->scale / (factor * INCH) - 1) < 1e-9));
}

/* `written` and `factor` are what the file says, and `stated` is what the campaign says. */
static bool combine(Builder *builder, size_t i, const Unit *written, double factor,
                    const Unit *stated, Error *error)
{
    const char *name = builder->specs[i].name;
    const Unit **unit = &builder->table.columns[i].unit;
    if (isnan(factor) || (factor != 1 && !written && stated && holds_factor(stated, factor))) {
        *unit = stated;
        return stated ||
               FAIL(error, builder->header,
                    "the factor in the heading of '%s' is ambiguous, as it may or may not "
                    "have been applied; say what one count is, as in `unit.%s = 0.001 mm`",
                    name, name);
    }
    const Unit *base = written ? written : stated;
    *unit = base && factor != 1 ? unit_scaled(builder->arena, factor, base) : base;
    if (written && stated && !unit_equal(stated, *unit) &&
        !(is_power_of_ten(factor) && unit_equal(stated, written))) {
        return contradict(builder, i, *unit, stated, error);
    }
    if (base && factor != 1) {
        builder_note(builder, "one count of '%s' was taken as %s, as its heading says.", name,
                     (*unit)->symbol);
    }
    return base || factor == 1 ||
           FAIL(error, builder->header,
                "the heading of '%s' has the factor %g but no unit; say what one count is, as in "
                "`unit.%s = %g mm`",
                name, factor, name, factor);
}

/* The header, the row of units and the campaign may each give the unit, but must agree. */
static bool settle_unit(Builder *builder, size_t i, const char *unit_cell, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const Heading *above = &builder->matches[i].heading;
    Heading below = heading_parse_below(builder->scratch, unit_cell);
    Column *column = &builder->table.columns[i];
    if (!spec->unit) {
        column->unit = unit_named(NULL);
        return true;
    }
    if (above->unit && below.unit && !unit_equal(above->unit, below.unit)) {
        return contradict(builder, i, above->unit, below.unit, error);
    }
    double factor = below.factor == 1 || below.factor == above->factor ? above->factor
                    : above->factor == 1                               ? below.factor
                                                                       : NAN;
    const Unit *written = above->unit ? above->unit : below.unit;
    written =
        written ? unit_read(builder->arena, written->name) : NULL; /* to outlast the heading */
    if (written == unit_named("s") && column_takes(spec, DIMENSION_ANGLE)) {
        written = unit_named("arcsec"); /* as autocollimators write it */
    }
    return combine(builder, i, written, factor, builder_stated_unit(builder, spec->name), error) &&
           unknown_units_check_present(builder->scratch, spec, above, unit_cell, column->unit,
                                       builder->header, error) &&
           (!column->unit || check_dimension(spec, column->unit, builder->header, error));
}

static bool lacks_unit(const Builder *builder, size_t i, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const char *unknown = builder->matches[i].heading.unknown_unit;
    if (builder->table.by_format) {
        return FAIL(
            error, builder->header,
            "this kind of file states no unit; add `unit.%s = mm` or `= in` to the test, and "
            "the same for its other columns",
            spec->name);
    }
    const char *cause =
        unknown ? arena_printf(builder->scratch, "the unknown unit '%.40s'", unknown) : "no unit";
    bool can_rename = !builder->table.reshaped && !header_mapped(builder->options, i);
    return FAIL(error, builder->header, "column '%s' has %s; %sadd `unit.%s = ...` to the test",
                spec->name, cause,
                can_rename
                    ? arena_printf(builder->scratch, "head it like `%s_%s` with its true unit, or ",
                                   spec->name, spec->unit)
                    : "",
                spec->name);
}

static bool settle_column(Builder *builder, size_t i, const Row *units, Error *error)
{
    const Match *match = &builder->matches[i];
    const ColumnSpec *spec = &builder->specs[i];
    const char *unit_cell = units ? cell_of(builder, units, i) : "";
    if (match->rival) {
        return FAIL(error, builder->header,
                    "columns %zu and %zu could both be '%s'; rename one, or choose with "
                    "`column.%s = its heading`",
                    match->cell + 1, match->rival + 1, spec->name, spec->name);
    }
    if (spec->kind == COLUMN_TIME) {
        times_take_hint(&builder->times[i], match->heading.whole);
        times_take_hint(&builder->times[i], unit_cell);
    }
    builder->unit_column = spec->kind == COLUMN_UNIT ? i : builder->unit_column;
    return !column_is_numeric(spec) || settle_unit(builder, i, unit_cell, error);
}

static bool supply_unit(Builder *builder, size_t i, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    Column *column = &builder->table.columns[i];
    if (!column->present || column->unit || !column_is_numeric(spec) ||
        builder->unit_column < builder->count) {
        return true;
    }
    if (spec->unit_from && !builder->matches[i].heading.unknown_unit) {
        column->unit = builder->table.columns[column_named(builder->specs, spec->unit_from)].unit;
    } else if (builder->options->assume_units) {
        column->unit = unit_named(spec->unit);
    }
    column->unit_is_assumed = column->unit != NULL;
    return column->unit || !builder->table.by_format || lacks_unit(builder, i, error);
}

bool builder_settle_columns(Builder *builder, const Row *units, Error *error)
{
    for (size_t i = 0; i < builder->count; i++) {
        Match *match = &builder->matches[i];
        Column *column = &builder->table.columns[i];
        if (match->found && !settle_column(builder, i, units, error)) {
            if (!builder_forgive(builder, i, error)) {
                return false;
            }
            match->found = false;
        }
        column->present = match->found;
        column->heading = match->found ? arena_string(builder->arena, match->heading.whole) : NULL;
    }
    for (size_t i = 0; i < builder->count; i++) {
        if (!supply_unit(builder, i, error)) {
            return false;
        }
    }
    for (size_t cell = 0; cell < builder->width; cell++) {
        if (!*builder->headings[cell].whole) {
            LIST_PUSH(builder->scratch, &builder->unheaded, cell);
        }
    }
    builder->settled = selection_start(builder->scratch, &builder->selection, builder->headings,
                                       builder->width, builder->specs, builder->matches,
                                       builder->options->filters, builder->header, error) &&
                       unknown_units_check_absent(builder->arena, builder->specs, builder->matches,
                                                  builder->headings, builder->width,
                                                  &builder->table.notes, builder->header, error);
    return builder->settled;
}

bool builder_check_units(Builder *builder, const Row *row, Error *error)
{
    return row_filled(row) < 2 || !builder_is_unit_row(builder, row) ||
           builder_settle_columns(builder, row, error);
}

bool builder_unit_of_cell(const Builder *builder, const Row *row, size_t i, const Unit **unit,
                          Error *error)
{
    *unit = builder->table.columns[i].unit;
    if (builder->unit_column == builder->count || (*unit && builder->specs[i].unit_from)) {
        return *unit || lacks_unit(builder, i, error);
    }
    const char *cell = cell_of(builder, row, builder->unit_column);
    const Unit *own = *cell ? unit_find(cell) : *unit;
    if (!own) {
        return bad_cell(builder, row, builder->unit_column,
                        "is not a unit; write one such as um, mm or deg", error);
    }
    if (*unit && (*unit)->scale != own->scale) {
        return bad_cell(builder, row, builder->unit_column,
                        "contradicts the unit in the header; keep the true unit only", error);
    }
    *unit = own;
    return check_dimension(&builder->specs[i], own, row->place, error);
}
