/* A judged metric as the cells that end its row: value, uncertainty, unit, limits, bar and verdict.
 */
#pragma once

#include "reports/pdf/grid.h"

enum { RESULT_CELLS = 6 };

extern const GridColumn RESULT_COLUMNS[RESULT_CELLS];

void result_cells_fill(Arena *arena, Cell cells[RESULT_CELLS], const Metric *metric, bool guarded);
