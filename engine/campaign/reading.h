/* The keys of a test that say how to read its tables: `column.NAME`, `unit.NAME`, `encoding`,
 * `sheet`, `decimal` and `date_order`. Each applies to every table of the test, or to one if that
 * file's key follows the first word: `column.scans.z`, `sheet.scans`. */
#pragma once

#include "engine/campaign/document.h"
#include "engine/campaign/schema.h"

/* For listing and suggesting them. */
extern const KeySpec READING_KEYS[];

bool reading_owns(const char *key);
bool reading_check(Arena *arena, const Schema *schema, const Section *section, const Entry *entry,
                   Error *error);

/* What a checked section says about the table named by `file`. */
TableOptions reading_options(Arena *arena, const Section *section, const KeySpec *file);
