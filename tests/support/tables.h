/* Reading one file through a campaign's keys, as a user would. */
#pragma once

#include "tests/support/support.h"

/* Writes `text` to the file d, and runs a test of `suite` with `data = d` and `keys` on it. */
NEVER_NULL const TestRecord *run_on(const char *suite, const char *text, const char *keys);

/* Why that is refused; insists that it is. */
NEVER_NULL const char *refusal_of(const char *suite, const char *text, const char *keys);

/* Reads the file d as the table of such a test. */
Table table_of(const char *suite, const char *file_key, const char *keys);
