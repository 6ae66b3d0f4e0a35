/* What the formats that are text have in common. */
#pragma once

#include "engine/input/table/intake.h"

/* Opens the file in the campaign's encoding, and tells the builder so. */
LineReader *text_lines_open(const Intake *intake, Error *error);

/* Refuses at once a file whose lines, with so many readings in each, are over the limit of rows. */
bool text_lines_check_length(const Intake *intake, size_t readings_per_line, Error *error);

/* Calls `take` with every trimmed line that is not empty or a `#` comment. */
bool text_lines_each(const Intake *intake, bool (*take)(void *context, Line *line, Error *error),
                     void *context, Error *error);

/* The first such line near the start of the file, to tell its format; or "". */
const char *text_first_line(const Intake *intake);
