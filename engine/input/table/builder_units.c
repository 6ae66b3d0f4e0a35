/* Which unit each column, or each cell, is in. */
#include "engine/input/table/builder_state.h"
#include "engine/input/table/unknown_units.h"

#include <string.h>

bool builder_is_unit_row(const Builder *builder, const Row *row)
{
    bool any = false;
    for (size_t i = 0; i < builder->count; i++) {
        const char *cell = cell_of(builder, row, i);
        if (is_numeric(&builder->specs[i]) && strpbrk(cell, "0123456789")) {
            return false;
        }
        any |= is_numeric(&builder->specs[i]) && header_unit_cell(builder->scratch, cell);
    }
    return any;
}

static bool check_dimension(const ColumnSpec *spec, const Unit *unit, Place place, Error *error)
{
    Dimension wanted = unit_named(spec->unit)->dimension;
    return unit->dimension == wanted ||
           (spec->other_unit && unit->dimension == unit_named(spec->other_unit)->dimension) ||
           FAIL(error, place, "column '%s' must be %s, but its unit is %s; use %s", spec->name,
                dimension_name(wanted), unit->name, dimension_units(wanted));
}

/* The header, the row of units and the campaign may each give the unit, but must agree. */
static bool settle_unit(Builder *builder, size_t i, const Row *units, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const Unit *claims[] = {builder->headings[i].unit,
                            units ? header_unit_cell(builder->scratch, cell_of(builder, units, i))
                                  : NULL,
                            builder->options->columns ? builder->options->columns[i].unit : NULL};
    const Unit *unit = spec->unit ? NULL : unit_named(NULL);
    for (size_t k = 0; spec->unit && k < COUNT_OF(claims); k++) {
        if (unit && claims[k] && claims[k]->scale != unit->scale) {
            return FAIL(error, builder->header,
                        "column '%s' is said to be in both %s and %s; keep the true unit only",
                        spec->name, unit->name, claims[k]->name);
        }
        unit = claims[k] ? claims[k] : unit;
    }
    builder->table.columns[i].unit = unit;
    return unknown_units_check_present(builder->scratch, spec, &builder->headings[i],
                                       units ? cell_of(builder, units, i) : "", unit,
                                       builder->header, error) &&
           (!unit || check_dimension(spec, unit, builder->header, error));
}

bool builder_settle_columns(Builder *builder, const Row *units, Error *error)
{
    builder->units_settled = true;
    for (size_t i = 0; i < builder->count; i++) {
        const Heading *heading = &builder->headings[i];
        const ColumnSpec *spec = &builder->specs[i];
        builder->table.columns[i].present = heading->found;
        if (heading->rival) {
            return FAIL(error, builder->header,
                        "columns %zu and %zu could both be '%s'; rename one, or choose with "
                        "`column.%s = its heading`",
                        heading->cell + 1, heading->rival + 1, spec->name, spec->name);
        }
        if (heading->found && is_numeric(spec) && !settle_unit(builder, i, units, error)) {
            return false;
        }
        if (heading->found && spec->kind == COLUMN_TIME) {
            times_take_hint(&builder->times[i], heading->heading);
            times_take_hint(&builder->times[i], units ? cell_of(builder, units, i) : "");
        }
        builder->unit_column =
            heading->found && spec->kind == COLUMN_UNIT ? i : builder->unit_column;
    }
    return unknown_units_check_absent(builder->arena, builder->specs, builder->headings,
                                      builder->header_cells, &builder->table.notes, builder->header,
                                      error);
}

static bool lacks_unit(const Builder *builder, size_t i, Error *error)
{
    const ColumnSpec *spec = &builder->specs[i];
    const char *unknown = builder->headings[i].unknown_unit;
    const char *cause =
        unknown ? arena_printf(builder->scratch, "the unknown unit '%.40s'", unknown) : "no unit";
    return FAIL(error, builder->header,
                "column '%s' has %s; head it like `%s_%s` with its true unit, or add `unit.%s = "
                "...` to the test",
                spec->name, cause, spec->name, spec->unit, spec->name);
}

bool builder_unit_of_cell(const Builder *builder, const Row *row, size_t i, const Unit **unit,
                          Error *error)
{
    *unit = builder->table.columns[i].unit;
    if (builder->unit_column == builder->count) {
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
