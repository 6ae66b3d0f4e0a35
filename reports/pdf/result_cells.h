/* A judged metric as the cells that end its row: earlier value, value, uncertainty, unit, limits,
 * bar and verdict. */
#pragma once

#include "reports/pdf/grid.h"

/* What all results of a test have in common. */
typedef struct {
    bool guarded;
    MetricIndex earlier; /* of the baseline */
} Judging;

enum { MOST_RESULT_CELLS = 7 };

Judging judging_of(Arena *arena, const Record *record, const TestRecord *test);

/* Fills in the columns, with shares in points, and returns their number. */
size_t result_columns(const Judging *judging, const Listing *listing, GridColumn *columns);
void result_cells_fill(Arena *arena, const Judging *judging, const Metric *metric, Cell *cells);

/* The bar, or an empty cell if the limits leave no room for one. */
Cell tolerance_cell(const Metric *metric);

/* The metric's value in the baseline, in today's unit; or NULL. */
const char *earlier_text(Arena *arena, const Judging *judging, const Metric *metric);

/* "unreliable, because ...", or NULL. */
const char *doubt_text(Arena *arena, const Metric *metric);
