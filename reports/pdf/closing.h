/* The last pages: instruments, files and their hashes, the statement and the signatures. */
#pragma once

#include "engine/record/record.h"
#include "reports/pdf/flow.h"

/* `embedded` says in a sentence or two what the PDF carries, or is NULL. */
void closing_draw(Flow *flow, const Record *record, const char *embedded);
