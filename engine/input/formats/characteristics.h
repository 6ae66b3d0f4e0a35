/* What QIF and DFQ files share: characteristics and their values, as rows of features. */
#pragma once

#include "engine/base/names.h"
#include "engine/input/table/intake.h"

/* Its numbers are in internal units, and NaN where the file has none. */
typedef struct {
    const char *name;
    Dimension dimension; /* none for a force or a visual check */
    double nominal;
    double lower, upper; /* as sizes */
    bool is_left_out;
} Characteristic;

typedef struct {
    const Intake *intake;
    const Unit *stated; /* by `unit.measured` */
    NameIndex names;
    Strings sizeless, unfounded, centred; /* names in quotes, for the notes */
} Inspection;

bool inspection_start(Inspection *inspection, const Intake *intake, Place place, Error *error);

/* The unit of the lengths, given the file's own or NULL. NULL if the campaign must give it and does
 * not. */
const Unit *inspection_length_unit(Inspection *inspection, const Unit *own, Place place,
                                   Error *error);

/* Makes its name unique with `number`, and settles its nominal and whether it is left out. */
void inspection_admit(Inspection *inspection, Characteristic *characteristic, const char *number);

/* Adds a value, or NaN for none. `status` is the file's own word. Of a characteristic that is left
 * out, only a failure is passed on. */
bool inspection_add(const Inspection *inspection, const Characteristic *characteristic,
                    const char *part, double value, const char *status, Place place, Error *error);

void inspection_finish(const Inspection *inspection);
