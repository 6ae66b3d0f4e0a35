/* The first page: the verdict, its reasons, the particulars and one row per test. */
#pragma once

#include "reports/pdf/grid.h"

/* Returns where each test's row stands. `logo` may be NULL. */
const RowPlace *summary_draw(Flow *flow, const Record *record, HPDF_Image logo);

/* Adds the page numbers and the links, once the tests' sections have their places. */
void summary_link(Flow *flow, const RowPlace *rows, const Anchor *sections, size_t count);
