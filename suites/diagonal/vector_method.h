/* The nine translational errors in both directions, from the step diagonals by least squares. */
#pragma once

#include "engine/machine/error_table.h"
#include "engine/maths/extremes.h"
#include "suites/diagonal/walks.h"

typedef struct {
    ErrorTable table; /* zero at each axis's lowest position, going + */
    double rms;
    Noise noise;          /* of one reading, from what the table leaves of them */
    bool borrowed_lowest; /* the reversal at the lowest positions had to be taken from the next */
} Separation;

/* Refuses readings that leave an entry undetermined. */
bool vector_method(Arena *arena, Walks walks, Separation *separation, Error *error);
