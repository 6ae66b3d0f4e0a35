#include "engine/input/formats/dfq_fields.h"

#include "engine/base/capacity.h"
#include "engine/base/number.h"
#include "engine/base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NUMBER,
    NAME,
    UNIT,
    TYPE,
    GROUP,
    NOMINAL,
    LOWER,
    UPPER,
    BELOW,
    ABOVE,
    LOWER_KIND,
    UPPER_KIND
};
enum { NO_LIMIT = 0, NATURAL_BOUNDARY = 2 };

static const int KEYS[DFQ_KEYS] = {2001, 2002, 2142, 2004, 2008, 2101,
                                   2110, 2111, 2112, 2113, 2120, 2121};

bool dfq_field_parse(char *line, DfqField *field)
{
    if (toupper((unsigned char)*line) != 'K' || strspn(line + 1, "0123456789") != 4) {
        return false;
    }
    char *rest;
    *field = (DfqField){.key = (int)strtol(line + 1, &rest, 10)};
    for (size_t level = 0; *rest == '/' && isdigit((unsigned char)rest[1]); level++) {
        size_t number = strtoul(rest + 1, &rest, 10);
        field->has_index = true;
        field->index = level == 0 ? number : field->index;
        field->part = level == 1 ? number : field->part;
    }
    field->text = text_trim(rest);
    return true;
}

static bool put(DfqDescriptions *descriptions, size_t index, size_t which, const char *text,
                Place place, Error *error)
{
    if (index > MAX_CHARACTERISTICS) {
        return FAIL(error, place,
                    "the file is over the limit of 100,000 characteristics; export fewer");
    }
    while (descriptions->each.count < index) {
        LIST_PUSH(descriptions->arena, &descriptions->each, (DfqDescription){0});
    }
    DfqDescription *description =
        index ? &descriptions->each.items[index - 1] : &descriptions->common;
    const char **kept = &description->texts[which];
    place_keep_first(&description->place, place);
    if (*kept && *text && strcmp(*kept, text) != 0) {
        return FAIL(error, place,
                    "K%d/%zu is '%.40s' here and '%.40s' above; correct its index, or keep one",
                    KEYS[which], index, text, *kept);
    }
    *kept = *kept || !*text ? *kept : arena_string(descriptions->arena, text);
    return true;
}

bool dfq_describe(DfqDescriptions *descriptions, const DfqField *field, Place place, Error *error)
{
    size_t which = 0;
    while (which < DFQ_KEYS && KEYS[which] != field->key) {
        which++;
    }
    char *rest = which < DFQ_KEYS ? field->text : NULL;
    for (size_t index = field->has_index ? field->index : 1; rest; index++) {
        char *text = text_trim(strsep(&rest, field->has_index ? "" : DFQ_NEXT_CHARACTERISTIC));
        if (which > UNIT && *text && !number_parse_either_mark(text, &(double){0})) {
            return FAIL(error, place, "K%d is '%.40s', which is not a number; correct it",
                        field->key, text);
        }
        if (!put(descriptions, index, which, text, place, error)) {
            return false;
        }
    }
    return true;
}

static const char *text_of(const DfqDescriptions *descriptions, size_t position, size_t which)
{
    const char *own = descriptions->each.items[position].texts[which];
    return own ? own : descriptions->common.texts[which];
}

static double number_of(const DfqDescriptions *descriptions, size_t position, size_t which)
{
    const char *text = text_of(descriptions, position, which);
    double value;
    return text && number_parse(text, &value) ? value : NAN;
}

/* A natural boundary, such as 0 for a run-out, cannot be passed and so is no limit. */
static double limit_of(const DfqDescriptions *descriptions, size_t position, size_t side)
{
    double limit = number_of(descriptions, position, LOWER + side);
    double kind = number_of(descriptions, position, LOWER_KIND + side);
    if (kind == NATURAL_BOUNDARY || (kind == NO_LIMIT && limit == 0)) {
        return NAN;
    }
    return isnan(limit) ? number_of(descriptions, position, NOMINAL) +
                              number_of(descriptions, position, BELOW + side)
                        : limit;
}

bool dfq_characteristic(const DfqDescriptions *descriptions, size_t position,
                        Inspection *inspection, DfqCharacteristic *result, Error *error)
{
    const char *number = text_of(descriptions, position, NUMBER);
    const char *name = text_of(descriptions, position, NAME);
    const char *unit_text = text_of(descriptions, position, UNIT);
    double type = number_of(descriptions, position, TYPE);
    number = number ? number : arena_printf(descriptions->arena, "%zu", position + 1);
    const Unit *unit =
        unit_text ? unit_find(name_equal(unit_text, "Grad") ? "deg" : unit_text) : NULL;
    unit = unit && strcmp(unit_text, "Nm") == 0 ? NULL : unit; /* a torque */
    Characteristic *c = &result->characteristic;
    *result = (DfqCharacteristic){
        {name ? name : number, DIMENSION_NONE, number_of(descriptions, position, NOMINAL),
         limit_of(descriptions, position, 0), limit_of(descriptions, position, 1), false},
        1,
        type == 1,
        number_of(descriptions, position, GROUP) > 0};
    if (c->lower == c->upper) { /* placeholders */
        c->lower = c->upper = NAN;
    }
    bool has_size = !(type > 0);
    if (has_size && !unit_text && !(isnan(c->nominal) && isnan(c->lower) && isnan(c->upper))) {
        unit = inspection_length_unit(inspection, NULL, descriptions->each.items[position].place,
                                      error);
        if (!unit) {
            return false;
        }
    }
    if (has_size && unit &&
        (unit->dimension == DIMENSION_LENGTH || unit->dimension == DIMENSION_ANGLE)) {
        c->dimension = unit->dimension;
        result->scale = unit->scale;
    }
    c->nominal *= result->scale;
    c->lower *= result->scale;
    c->upper *= result->scale;
    inspection_admit(inspection, c, number);
    return true;
}
