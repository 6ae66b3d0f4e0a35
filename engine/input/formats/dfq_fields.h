/* The lines of a DFQ file, and the fields that describe its characteristics. */
#pragma once

#include "engine/input/formats/characteristics.h"

#define DFQ_NEXT_CHARACTERISTIC "\x0F"
#define DFQ_NEXT_FIELD "\x14"

/* `K2101/3 20.5`. Without an index, the text has a value for each characteristic in turn; index 0
 * is for them all. */
typedef struct {
    int key;
    bool has_index;
    size_t index;
    size_t part; /* a second index, or 0 */
    char *text;
} DfqField;

/* False for a line of values. */
bool dfq_field_parse(char *line, DfqField *field);

enum { DFQ_KEYS = 12 };

typedef struct {
    const char *texts[DFQ_KEYS];
    Place place;
} DfqDescription;

typedef struct {
    Arena *arena;
    LIST(DfqDescription) each;
    DfqDescription common;
} DfqDescriptions;

/* Takes the field if it is one that describes a characteristic. */
bool dfq_describe(DfqDescriptions *descriptions, const DfqField *field, Place place, Error *error);

typedef struct {
    Characteristic characteristic;
    double scale;       /* of its values */
    bool counts_faults; /* its values are the size of a sample and the number that failed */
    bool is_group;      /* it only heads others */
} DfqCharacteristic;

/* The one at this position, counting from 0. */
bool dfq_characteristic(const DfqDescriptions *descriptions, size_t position,
                        Inspection *inspection, DfqCharacteristic *result, Error *error);
