/* Targets across the top, a row of directions, and a row for each run, with summaries below them.
 * Each reading is passed on as a row of its own. */
#pragma once

#include "engine/input/layouts/summary_rows.h"

typedef struct Transposed Transposed;

/* NULL unless the row lists targets. The row `above` it, which may be NULL, may give directions. */
Transposed *transposed_recognise(Arena *arena, const Intake *intake, const Row *above,
                                 const Row *row);

bool transposed_uses_row_above(const Transposed *transposed);
size_t transposed_readings_per_row(const Transposed *transposed);

bool transposed_add_row(Transposed *transposed, SummaryRows *rows, const Row *row, Error *error);

/* Notes the rows and columns that were left out. */
bool transposed_finish(const Transposed *transposed, Error *error);
