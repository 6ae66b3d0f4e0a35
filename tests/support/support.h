/* What every test uses. Each test runs in a process and an empty folder of its own, with the
 * program on its PATH. */
#pragma once

#include "engine/base/text.h"
#include "engine/maths/random.h"
#include "engine/run/runner.h"

#include <check.h>
#include <math.h>
#include <string.h>

extern Arena *arena;

/* A test, and how many times to run it with `_i` counting up. */
typedef struct {
    const TTest *test;
    size_t runs;
} TestEntry;

#define ONCE(test)                                                                                 \
    {                                                                                              \
        test, 1                                                                                    \
    }
#define TIMES(test, runs)                                                                          \
    {                                                                                              \
        test, runs                                                                                 \
    }
#define EACH(test, rows)                                                                           \
    {                                                                                              \
        test, COUNT_OF(rows)                                                                       \
    }

int run_test_entries(const char *name, const TestEntry *entries, size_t count);

#define TEST_MAIN(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const TestEntry entries[] = {__VA_ARGS__};                                                 \
        return run_test_entries(__FILE__, entries, COUNT_OF(entries));                             \
    }

#define ASSERT_NEAR(actual, expected, tolerance)                                                   \
    assert_near(actual, expected, tolerance, #actual, __LINE__)
#define ASSERT_HAS(text, part) assert_has(text, part, true, __LINE__)
#define ASSERT_LACKS(text, part) assert_has(text, part, false, __LINE__)

void assert_near(double actual, double expected, double tolerance, const char *expression,
                 int line);
void assert_has(const char *text, const char *part, bool wanted, int line);

NEVER_NULL const char *format(const char *pattern, ...) PRINTF_LIKE(1, 2);
void put_file(const char *path, const char *text);
void put_bytes(const char *path, const void *bytes, size_t size);
Source get_bytes(const char *path);
NEVER_NULL const char *get_file(const char *path);
size_t count_of_text(const char *text, const char *part);

/* The numbers that `text` starts with, over any blanks and line ends. */
Numbers numbers_in(const char *text);

typedef struct {
    int status;
    const char *out;
    const char *err;
} Shell;

Shell shell(const char *pattern, ...) PRINTF_LIKE(1, 2);

/* The output of a command that must succeed. */
NEVER_NULL const char *shell_ok(const char *pattern, ...) PRINTF_LIKE(1, 2);

/* A path in the reference data beside the project, or NULL after saying that the test is skipped.
 */
const char *reference_data(const char *path);

/* Writes c.ini: a machine, and then `sections`. */
void put_campaign(const char *sections);

/* All the faults of such a campaign, or "". */
const char *faults_of(const char *sections);

/* Runs such a campaign in this process, with outputs under out/c/. */
NEVER_NULL const Record *run_campaign(const char *sections);

/* The same for a single test, called t. `run_ok` insists that it is not in error. */
NEVER_NULL const TestRecord *run_keys(const char *suite, const char *keys);
NEVER_NULL const TestRecord *run_ok(const char *suite, const char *keys);

/* Why the campaign or its test is refused; insists that it is. */
NEVER_NULL const char *refusal(const char *suite, const char *keys);

/* Writes a suite's simulated files, and returns the keys of their test. */
const char *put_simulation(const Simulation *simulation);

NEVER_NULL const Metric *metric_of(const TestRecord *test, const char *name);
double value_of(const TestRecord *test, const char *name);

/* Its notes and actions, as one text. */
const char *words_of(const TestRecord *test);
