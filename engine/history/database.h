/* The SQLite file behind a history: its schema, and statements that carry users' text as values. */
#pragma once

#include "engine/base/error.h"

#include <sqlite3.h>

typedef struct {
    Arena *arena;
    const char *path;
    sqlite3 *connection;
} History;

/* Makes the file if `may_create`. One that is not a history, or is of a later version, is refused
 * and left as it is. It is closed with the arena. */
History *history_open(Arena *arena, const char *path, bool may_create, Error *error);

/* Prepares a statement and binds a value for each letter of `kinds`: t for text (or NULL), r for a
 * double (NaN is NULL), i for a sqlite3_int64, b for a `const Source *`. */
sqlite3_stmt *database_query(const History *history, const char *sql, const char *kinds, ...);

/* Finalises a statement whose last step gave `status`. NULL stands for one that failed to prepare.
 */
bool database_finish(const History *history, sqlite3_stmt *statement, int status, Error *error);

/* Steps a statement that gives no rows, and finalises it. */
bool database_run(const History *history, sqlite3_stmt *statement, Error *error);

bool database_next(sqlite3_stmt *statement, int *status);

/* A column's value, as a copy; "" and NaN for NULL. */
NEVER_NULL const char *database_text(const History *history, sqlite3_stmt *statement, int column);
double database_number(sqlite3_stmt *statement, int column);

/* A transaction that waits for other writers. Ending it with `good` false rolls it back. */
bool database_begin(const History *history, Error *error);
bool database_end(const History *history, bool good, Error *error);
