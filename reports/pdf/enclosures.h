/* What a report carries, so that it can be checked with nothing else. */
#pragma once

#include "engine/history/evidence.h"

typedef struct {
    Source json; /* the record, in memory */
    Evidence evidence;
    bool is_final; /* a picture that cannot be printed is then left out, as it cannot be mended */
} Enclosures;

/* Each under its name as an attachment, and the record first. */
Sources enclosures_files(Arena *arena, const Record *record, const Enclosures *enclosures);

/* What the report says of them. */
const char *enclosures_words(Arena *arena, const Record *record, const Enclosures *enclosures);
