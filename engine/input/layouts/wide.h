/* A row for each target, and a column for each run and direction. Each such cell is passed on as a
 * row of its own, together with the row's other cells. */
#pragma once

#include "engine/input/layouts/summary_rows.h"

typedef struct Wide Wide;

/* NULL unless the row heads such a table, by itself or with the row `above` it, which may be NULL.
 */
Wide *wide_recognise(Arena *arena, const Intake *intake, const Row *above, const Row *row);

/* The same table with `row` as a further line of its header, or NULL if that is a row of readings.
 */
Wide *wide_continue(Arena *arena, const Intake *intake, const Row *header, const Row *row);

/* All its lines of headings, joined. */
const Row *wide_header(const Wide *wide);
bool wide_uses_row_above(const Wide *wide);
size_t wide_readings_per_row(const Wide *wide);

bool wide_add_row(Wide *wide, SummaryRows *rows, const Row *row, Error *error);
