/* The keys of a test that say how to read its tables, such as `column.NAME`, `unit.NAME`, `sheet`
 * and `where.HEADING`. Each applies to every table of the test, or to one if that file's key
 * follows the first word: `column.scans.z`, `sheet.scans`. */
#pragma once

#include "engine/campaign/document.h"
#include "engine/campaign/schema.h"

/* For listing and suggesting them. */
extern const KeySpec READING_KEYS[];

bool reading_owns(const char *key);
bool reading_check(Arena *arena, const Schema *schema, const Section *section, const Entry *entry,
                   Error *error);

/* What a checked section says about the table named by `file`. */
TableOptions reading_options(Arena *arena, const Schema *schema, const Section *section,
                             const KeySpec *file);
