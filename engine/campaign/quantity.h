/* Values with units, as a campaign writes them: `1 um`, `10, 20, -5 mm`, `4 .. 6 um`. */
#pragma once

#include "engine/base/error.h"
#include "engine/base/units.h"

typedef struct {
    double number; /* in `unit` */
    const Unit *unit;
} Quantity;

/* Reads each of the pieces. One without a unit takes the last one's, and that has the unit of plain
 * numbers if it is bare too. `any_unit` admits one that is not known. Errors name `key` and have no
 * place. */
bool quantities_parse(Arena *arena, const char *key, Strings pieces, bool any_unit,
                      Quantity *quantities, Error *error);

/* Whether the quantity can be given in `wanted`. */
bool quantity_check(const char *key, Quantity quantity, const Unit *wanted, Error *error);

static inline double quantity_value(Quantity quantity)
{
    return quantity.number * quantity.unit->scale;
}
