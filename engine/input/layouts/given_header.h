/* The key `header`, which names the columns of a file that does not. */
#pragma once

#include "engine/input/table/intake.h"

/* Its headings, with an empty one for each that is skipped, and further empty ones up to `width`.
 */
Row given_header(Arena *arena, const TableOptions *options, size_t width, Place place);

/* Whether the row has a number wherever that header promises one. */
bool given_header_fits(Arena *arena, const Intake *intake, const Row *row);
