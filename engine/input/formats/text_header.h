/* Finds the header of a table that is saved as text, and with it the separator. */
#pragma once

#include "engine/input/formats/splitter.h"
#include "engine/input/layouts/sheet.h"

/* Starts the sheet, and leaves `lines` before the next row and `splitter` ready for it. */
bool text_header_read(const Intake *intake, LineReader *lines, Splitter *splitter, Sheet *sheet,
                      Error *error);

/* Whether the campaign names the columns, or some line that, unlike "X 1.5 Y 2 Z 0", has no number.
 */
bool text_header_exists(const Intake *intake);
