/* A suite's descriptor, put into words. */
#pragma once

#include "engine/base/text.h"
#include "engine/run/suite.h"

/* The suite of this name, or NULL after complaining. */
const SuiteDescriptor *reference_find(Arena *arena, const char *name);

/* What a key's value looks like: "a length", "xyz or head-b-table-c". */
const char *reference_value(Arena *arena, const KeySpec *key);

/* Its keys, columns and metrics, for a terminal or for the manual. */
void reference_suite(Text *out, const SuiteDescriptor *suite, bool markdown);

/* The keys of all other sections, and those that every test has. */
void reference_campaign(Text *out, bool markdown);

/* Adds `text` in lines of at most 100 characters. The first goes on from `column`, and the others
 * start with `prefix`. */
void reference_wrap(Text *out, const char *text, size_t column, const char *prefix);
