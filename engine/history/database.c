#include "engine/history/database.h"

#include "engine/base/path.h"
#include "engine/base/source.h"

#include <math.h>
#include <string.h>

enum { HISTORY_VERSION = 1 };
enum { PATIENCE_MS = 120000, HEADER_BYTES = 100, VERSION_AT = 60, APPLICATION_AT = 68 };

#define NEVER(action, table)                                                                       \
    "CREATE TRIGGER no_" #action "_" #table " BEFORE " #action " ON " #table                       \
    " BEGIN SELECT RAISE(ABORT, 'stored runs are never altered'); END;"

/* A later version must migrate this schema, and keep a test that opens a file of it. */
static const char SCHEMA[] =
    "PRAGMA application_id = 0x41584354;" /* AXCT */
    "PRAGMA user_version = 1;"
    "CREATE TABLE runs (id INTEGER PRIMARY KEY, machine TEXT NOT NULL COLLATE NOCASE, campaign "
    "TEXT NOT NULL, time REAL NOT NULL,"
    " verdict TEXT NOT NULL, only_tests TEXT NOT NULL, next_due TEXT, record TEXT NOT NULL);"
    "CREATE INDEX runs_in_order ON runs (machine, campaign, time);"
    "CREATE TABLE metrics (run INTEGER NOT NULL REFERENCES runs, test TEXT NOT NULL COLLATE "
    "NOCASE, name TEXT NOT NULL COLLATE NOCASE, value REAL,"
    " unit TEXT NOT NULL, uncertainty REAL, lower REAL, upper REAL, verdict TEXT NOT NULL, "
    "reliable INTEGER NOT NULL, PRIMARY KEY (run, test, name)) WITHOUT ROWID;"
    "CREATE TABLE files (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL);"
    "CREATE TABLE run_files (run INTEGER NOT NULL REFERENCES runs, path TEXT NOT NULL, sha256 TEXT "
    "NOT NULL REFERENCES files);" NEVER(UPDATE, runs) NEVER(DELETE, runs) NEVER(UPDATE, metrics)
        NEVER(DELETE, metrics) NEVER(UPDATE, files) NEVER(DELETE, files) NEVER(UPDATE, run_files)
            NEVER(DELETE, run_files);

static bool refuse(const History *history, Error *error)
{
    int code = sqlite3_errcode(history->connection);
    const char *remedy =
        code == SQLITE_FULL || code == SQLITE_IOERR
            ? "free some space on the disk and run again; the stored runs are intact"
        : code == SQLITE_CORRUPT || code == SQLITE_ERROR ? "restore the file from a backup"
        : code == SQLITE_BUSY ? "close the other program that holds it, and run again"
                              : "check the file's folder and permissions";
    return FAIL(error, (Place){history->path, 0}, "cannot use the history: %s; %s",
                sqlite3_errmsg(history->connection), remedy);
}

static bool execute(const History *history, const char *sql, Error *error)
{
    return sqlite3_exec(history->connection, sql, NULL, NULL, NULL) == SQLITE_OK ||
           refuse(history, error);
}

bool database_begin(const History *history, Error *error)
{
    return execute(history, "BEGIN IMMEDIATE", error);
}

bool database_end(const History *history, bool good, Error *error)
{
    good = good && execute(history, "COMMIT", error);
    if (!good) {
        sqlite3_exec(history->connection, "ROLLBACK", NULL, NULL, NULL);
    }
    return good;
}

sqlite3_stmt *database_query(const History *history, const char *sql, const char *kinds, ...)
{
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(history->connection, sql, -1, &statement, NULL);
    va_list values;
    va_start(values, kinds);
    for (int i = 1; statement && *kinds; i++, kinds++) {
        if (*kinds == 't') {
            sqlite3_bind_text(statement, i, va_arg(values, const char *), -1, SQLITE_STATIC);
        } else if (*kinds == 'r') {
            sqlite3_bind_double(statement, i, va_arg(values, double));
        } else if (*kinds == 'i') {
            sqlite3_bind_int64(statement, i, va_arg(values, sqlite3_int64));
        } else {
            const Source *bytes = va_arg(values, const Source *);
            sqlite3_bind_blob64(statement, i, bytes->memory, bytes->size, SQLITE_STATIC);
        }
    }
    va_end(values);
    return statement;
}

bool database_next(sqlite3_stmt *statement, int *status)
{
    *status = statement ? sqlite3_step(statement) : SQLITE_ERROR;
    return *status == SQLITE_ROW;
}

bool database_finish(const History *history, sqlite3_stmt *statement, int status, Error *error)
{
    bool good = status == SQLITE_DONE || status == SQLITE_ROW || refuse(history, error);
    sqlite3_finalize(statement);
    return good;
}

bool database_run(const History *history, sqlite3_stmt *statement, Error *error)
{
    int status;
    database_next(statement, &status);
    return database_finish(history, statement, status, error);
}

const char *database_text(const History *history, sqlite3_stmt *statement, int column)
{
    const unsigned char *text = sqlite3_column_text(statement, column);
    return arena_string(history->arena, text ? (const char *)text : "");
}

double database_number(sqlite3_stmt *statement, int column)
{
    return sqlite3_column_type(statement, column) == SQLITE_NULL
               ? NAN
               : sqlite3_column_double(statement, column);
}

/* Reads the header without SQLite, which might change another program's file just by opening it. */
static bool check_header(const char *path, bool may_create, Error *error)
{
    if (may_create && !path_exists(path)) {
        return true;
    }
    FILE *file = source_open(&(Source){.path = path}, NULL, error);
    if (!file) {
        return false;
    }
    unsigned char header[HEADER_BYTES] = {0};
    size_t size = fread(header, 1, sizeof header, file);
    fclose(file);
    if ((size || !may_create) && (memcmp(header, "SQLite format 3", 16) != 0 ||
                                  memcmp(header + APPLICATION_AT, "AXCT", 4) != 0)) {
        return FAIL(error, (Place){path, 0},
                    "this is not a history of axiscert, and was left as it is; name another file");
    }
    const unsigned char *v = header + VERSION_AT;
    unsigned long version =
        (unsigned long)v[0] << 24 | (unsigned long)v[1] << 16 | (unsigned long)v[2] << 8 | v[3];
    return version <= HISTORY_VERSION ||
           FAIL(error, (Place){path, 0},
                "this history has version %lu and this program reads up to %d, so it was left as "
                "it is; use a newer axiscert",
                version, HISTORY_VERSION);
}

static bool read_version(const History *history, int *version, Error *error)
{
    int status;
    sqlite3_stmt *statement = database_query(history, "PRAGMA user_version", "");
    *version = database_next(statement, &status) ? sqlite3_column_int(statement, 0) : 0;
    return database_finish(history, statement, status, error);
}

/* Another process may be doing the same, so the version is read again under the lock. */
static bool create_schema(const History *history, Error *error)
{
    int version;
    if (!read_version(history, &version, error)) {
        return false;
    }
    return version || (database_begin(history, error) &&
                       database_end(history,
                                    read_version(history, &version, error) &&
                                        (version || execute(history, SCHEMA, error)),
                                    error));
}

static void close_connection(void *connection)
{
    sqlite3_close(connection);
}

History *history_open(Arena *arena, const char *path, bool may_create, Error *error)
{
    if (!check_header(path, may_create, error) ||
        (may_create && !path_make_folder(arena, path_folder(arena, path), error))) {
        return NULL;
    }
    History *history = NEW(arena, History);
    *history = (History){arena, path, NULL};
    /* With ./ in front, SQLite takes no name for a URI or for :memory:. */
    int status = sqlite3_open_v2(
        *path == '/' ? path : arena_printf(arena, "./%s", path), &history->connection,
        SQLITE_OPEN_READWRITE | (may_create ? SQLITE_OPEN_CREATE : 0), NULL);
    arena_defer(arena, close_connection, history->connection);
    sqlite3_busy_timeout(history->connection, PATIENCE_MS);
    bool ready =
        (status == SQLITE_OK || refuse(history, error)) &&
        execute(history, "PRAGMA synchronous = FULL; PRAGMA trusted_schema = OFF", error) &&
        (!may_create || create_schema(history, error));
    return ready ? history : NULL;
}
