/* The files that a result rests on, kept with it so that it can be checked years later. */
#pragma once

#include "engine/base/source.h"
#include "engine/record/record.h"

typedef struct {
    const char *sha256;
    Source file; /* in memory, under its path in the record */
} Exhibit;

typedef LIST(Exhibit) Evidence;

/* The campaign's files and the tests' inputs that no test wrote, each once. */
FileRecords evidence_files(Arena *arena, const Record *record);

/* Reads those files, as far as the size limits allow, from beside the campaign in `folder`. One
 * that no longer has its recorded hash is left out. */
Evidence evidence_gather(Arena *arena, const Record *record, const char *folder);
