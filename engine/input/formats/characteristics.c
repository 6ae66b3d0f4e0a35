#include "engine/input/formats/characteristics.h"

#include "engine/base/number.h"
#include "engine/base/text.h"

#include <math.h>

enum { MOST_NAMED = 10 };

bool inspection_start(Inspection *inspection, const Intake *intake, Place place, Error *error)
{
    const Unit *stated = builder_stated_unit(intake->builder, "measured");
    *inspection = (Inspection){
        intake, .stated = stated ? stated : builder_stated_unit(intake->builder, "nominal")};
    return builder_name_columns(
        intake->builder, "feature,part,nominal,measured,lower,upper,unit,status", place, error);
}

const Unit *inspection_length_unit(Inspection *inspection, const Unit *own, Place place,
                                   Error *error)
{
    const Unit *stated = inspection->stated;
    if (own && stated && !unit_equal(own, stated)) {
        error_set(error, place,
                  "the file's lengths are in %s, and the test says %s; remove its `unit.` key",
                  own->name, stated->name);
        return NULL;
    }
    if (own || (stated && stated->dimension == DIMENSION_LENGTH && stated->scale > 0)) {
        return own ? own : stated;
    }
    if (inspection->intake->options->assume_units) {
        builder_assume_unit(inspection->intake->builder, "measured");
        return unit_named("mm");
    }
    error_set(
        error, place,
        "the file states no unit for its lengths; add `unit.measured = mm` or `= in` to the test");
    return NULL;
}

static void add_quoted(Arena *arena, Strings *names, const char *name)
{
    LIST_PUSH(arena, names, arena_printf(arena, "'%s'", name));
}

void inspection_admit(Inspection *inspection, Characteristic *characteristic, const char *number)
{
    Arena *scratch = inspection->intake->scratch;
    const char *own = characteristic->name;
    for (size_t copy = 1; name_index_find(&inspection->names, characteristic->name) != NAME_ABSENT;
         copy++) {
        characteristic->name = copy == 1 ? arena_printf(scratch, "%s (%s)", own, number)
                                         : arena_printf(scratch, "%s (%s-%zu)", own, number,
                                                        inspection->names.names.count + copy);
    }
    name_index_add(scratch, &inspection->names, characteristic->name);
    bool has_limit = !isnan(characteristic->lower) || !isnan(characteristic->upper);
    bool is_sizeless = characteristic->dimension == DIMENSION_NONE;
    characteristic->is_left_out = is_sizeless || (isnan(characteristic->nominal) && !has_limit);
    if (characteristic->is_left_out) {
        Strings *names = is_sizeless ? &inspection->sizeless : &inspection->unfounded;
        add_quoted(scratch, names, characteristic->name);
    } else if (isnan(characteristic->nominal)) {
        /* Limits from 0 up are those of a form. */
        double middle =
            characteristic->lower == 0 ? NAN : (characteristic->lower + characteristic->upper) / 2;
        characteristic->nominal = isnan(middle) ? 0 : middle;
        if (!isnan(middle)) {
            add_quoted(scratch, &inspection->centred, characteristic->name);
        }
    }
}

static Digits digits_of(double value, double scale)
{
    return isnan(value) ? (Digits){""} : number_exact(number_round(value / scale, 15));
}

/* Subtracting leaves noise in the digits that the sizes do not have. */
static Digits tolerance_of(double limit, double nominal, double scale)
{
    double step =
        scale * pow(10, ceil(log10(fmax(fmax(fabs(limit), fabs(nominal)) / scale, 1))) - 14);
    return digits_of(round((limit - nominal) / step) * step, scale);
}

bool inspection_add(const Inspection *inspection, const Characteristic *characteristic,
                    const char *part, double value, const char *status, Place place, Error *error)
{
    Characteristic shown = *characteristic;
    if (shown.is_left_out && !name_equal(status, "fail")) {
        return true;
    }
    if (shown.is_left_out) {
        shown = (Characteristic){shown.name, DIMENSION_LENGTH, 0, NAN, NAN, true};
        value = NAN;
    }
    const Unit *unit = unit_named(shown.dimension == DIMENSION_ANGLE ? "deg" : "mm");
    Digits numbers[] = {digits_of(shown.nominal, unit->scale), digits_of(value, unit->scale),
                        tolerance_of(shown.lower, shown.nominal, unit->scale),
                        tolerance_of(shown.upper, shown.nominal, unit->scale)};
    const char *cells[] = {
        shown.name,      part,       numbers[0].text, numbers[1].text, numbers[2].text,
        numbers[3].text, unit->name, status};
    return builder_add_row(inspection->intake->builder,
                           &(Row){(char **)cells, COUNT_OF(cells), place}, error);
}

void inspection_finish(const Inspection *inspection)
{
    Arena *scratch = inspection->intake->scratch;
    Builder *builder = inspection->intake->builder;
    if (inspection->sizeless.count) {
        builder_note(builder, "these are no length or angle, and count only if they failed: %s.",
                     text_some_of(scratch, inspection->sizeless, MOST_NAMED));
    }
    if (inspection->unfounded.count) {
        builder_caution(builder, "these have no nominal and no limit, and were left out: %s.",
                        text_some_of(scratch, inspection->unfounded, MOST_NAMED));
    }
    if (inspection->centred.count) {
        builder_note(
            builder,
            "these have no nominal, so their errors count from the middle of their limits: %s.",
            text_some_of(scratch, inspection->centred, MOST_NAMED));
    }
}
