#include "engine/history/history.h"

#include "engine/base/calendar.h"
#include "engine/record/cautions.h"
#include "engine/record/json.h"
#include "engine/run/baseline.h"

/* When a run counts as made: on the campaign's date, or else when it was evaluated. */
static double record_time(const Record *record)
{
    Moment moment;
    const char *text = record->campaign.date ? record->campaign.date : record->created;
    return text && moment_parse(text, &moment) ? moment.day_first : 0;
}

Lineage record_lineage(const Record *record)
{
    const CampaignRecord *campaign = &record->campaign;
    return (Lineage){record->machine.id, campaign->series ? campaign->series : campaign->name,
                     record_time(record)};
}

static bool add_metrics(const History *history, sqlite3_int64 run, const TestRecord *test,
                        Error *error)
{
    bool good = true;
    for (size_t i = 0; good && i < test->metrics.count; i++) {
        const Metric *m = test->metrics.items[i];
        good = database_run(
            history,
            database_query(history, "INSERT INTO metrics VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                           "ittrtrrrti", run, test->name, m->name, m->value, m->unit,
                           m->uncertainty, m->lower, m->upper, verdict_name(m->verdict),
                           (sqlite3_int64)!m->doubt),
            error);
    }
    return good;
}

static bool add_exhibit(const History *history, sqlite3_int64 run, const Exhibit *exhibit,
                        Error *error)
{
    return database_run(history,
                        database_query(history, "INSERT OR IGNORE INTO files VALUES (?, ?)", "tb",
                                       exhibit->sha256, &exhibit->file),
                        error) &&
           database_run(history,
                        database_query(history, "INSERT INTO run_files VALUES (?, ?, ?)", "itt",
                                       run, exhibit->file.path, exhibit->sha256),
                        error);
}

bool history_add(const History *history, const Record *record, const char *json,
                 const Evidence *evidence, Error *error)
{
    const CampaignRecord *campaign = &record->campaign;
    Lineage lineage = record_lineage(record);
    const char *only =
        campaign->left_out.count ? text_join(history->arena, campaign->only, ",") : "";
    if (!database_begin(history, error)) {
        return false;
    }
    bool good =
        database_run(history,
                     database_query(history, "INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                                    "ttrtttt", lineage.machine, lineage.campaign, lineage.until,
                                    verdict_name(record->verdict), only, campaign->next_due, json),
                     error);
    sqlite3_int64 run = sqlite3_last_insert_rowid(history->connection);
    for (size_t i = 0; good && i < record->tests.count; i++) {
        good = add_metrics(history, run, record->tests.items[i], error);
    }
    for (size_t i = 0; good && i < evidence->count; i++) {
        good = add_exhibit(history, run, &evidence->items[i], error);
    }
    return database_end(history, good, error);
}

static void destroy_arena(void *arena)
{
    arena_destroy(arena);
}

bool history_baseline(const History *history, const Record *record, const Record **baseline,
                      Error *error)
{
    Lineage lineage = record_lineage(record);
    int status;
    sqlite3_stmt *passes =
        database_query(history,
                       "SELECT id FROM runs WHERE machine = ? AND campaign = ? AND time <= ? AND "
                       "verdict = 'pass' AND only_tests IN ('', ?) ORDER BY time DESC, id DESC",
                       "ttrt", lineage.machine, lineage.campaign, lineage.until,
                       text_join(history->arena, record->campaign.only, ","));
    bool good = true;
    *baseline = NULL;
    while (good && !*baseline && database_next(passes, &status)) {
        History brief = {arena_create(), history->path, history->connection};
        Record *earlier = NEW(brief.arena, Record);
        good = history_load(&brief, (long)sqlite3_column_int64(passes, 0), earlier, NULL, error);
        if (good && baseline_suits(earlier, record)) {
            *baseline = earlier;
            arena_defer(history->arena, destroy_arena, brief.arena);
        } else {
            arena_destroy(brief.arena);
        }
    }
    return database_finish(history, passes, status, error) && good;
}

const char *history_test_key(Arena *arena, long run, const char *test)
{
    return arena_printf(arena, "%ld %s", run, test);
}

bool history_unmeasured(const History *history, const Lineage *lineage, NameIndex *tests,
                        Error *error)
{
    /* The search for plain text spares most records from being parsed. */
    int status;
    sqlite3_stmt *rows =
        database_query(history,
                       "SELECT runs.id, json_extract(value, '$.name') FROM runs, json_each(record, "
                       "'$.tests') WHERE machine = ? AND campaign = ? AND instr(record, "
                       "'\"origin\": \"') AND json_extract(value, '$.origin') IS NOT NULL",
                       "tt", lineage->machine, lineage->campaign);
    while (database_next(rows, &status)) {
        name_index_add(history->arena, tests,
                       history_test_key(history->arena, (long)sqlite3_column_int64(rows, 0),
                                        database_text(history, rows, 1)));
    }
    return database_finish(history, rows, status, error);
}

static bool load_evidence(const History *history, long id, Evidence *evidence, Error *error)
{
    *evidence = (Evidence){0};
    int status;
    sqlite3_stmt *files = database_query(history,
                                         "SELECT path, sha256, bytes FROM run_files JOIN files "
                                         "USING (sha256) WHERE run = ? ORDER BY run_files.rowid",
                                         "i", (sqlite3_int64)id);
    while (database_next(files, &status)) {
        const void *bytes = sqlite3_column_blob(files, 2);
        size_t size = (size_t)sqlite3_column_bytes(files, 2);
        LIST_PUSH(history->arena, evidence,
                  (Exhibit){database_text(history, files, 1),
                            {database_text(history, files, 0),
                             arena_copy(history->arena, bytes, size), size}});
    }
    return database_finish(history, files, status, error);
}

bool history_load(const History *history, long id, Record *record, Evidence *evidence, Error *error)
{
    int status;
    sqlite3_stmt *row =
        database_query(history, "SELECT record FROM runs WHERE id = ?", "i", (sqlite3_int64)id);
    const char *json = database_next(row, &status) ? database_text(history, row, 0) : NULL;
    if (!database_finish(history, row, status, error)) {
        return false;
    }
    if (!json) {
        return FAIL(error, (Place){history->path, 0},
                    "there is no run %ld; `axiscert history` lists the runs", id);
    }
    Source source = source_from_text(history->path, json);
    *record = (Record){0};
    if (!record_from_json(history->arena, &source, record, error)) {
        return false;
    }
    /* Versions before 0.7 did not list them. */
    record->cautions = record_cautions(history->arena, record);
    return !evidence || load_evidence(history, id, evidence, error);
}

bool history_cautions(const History *history, long id, const char **cautions, Error *error)
{
    /* SQLite picks out the list far faster than a whole record can be read. */
    int status;
    sqlite3_stmt *row = database_query(
        history,
        "SELECT (SELECT group_concat(value, ' ') FROM json_each(list)) FROM (SELECT "
        "json_extract(record, '$.cautions') AS list FROM runs WHERE id = ?) WHERE list IS NOT NULL",
        "i", (sqlite3_int64)id);
    *cautions = database_next(row, &status) ? database_text(history, row, 0) : NULL;
    if (!database_finish(history, row, status, error)) {
        return false;
    }
    if (*cautions) {
        return true;
    }
    History brief = {arena_create(), history->path, history->connection};
    Record record;
    bool good = history_load(&brief, id, &record, NULL, error);
    *cautions = good ? text_join(history->arena, record.cautions, " ") : NULL;
    arena_destroy(brief.arena);
    return good;
}

bool history_runs(const History *history, const char *machine, StoredRuns *runs, Error *error)
{
    int status;
    sqlite3_stmt *rows = database_query(history,
                                        "SELECT id, machine, campaign, verdict, next_due, time, "
                                        "only_tests <> '', instr(record, '\"origin\": null') > 0 "
                                        "FROM runs WHERE ?1 IS NULL OR machine = ?1"
                                        " ORDER BY machine, campaign, time, id",
                                        "t", machine);
    *runs = (StoredRuns){0};
    while (database_next(rows, &status)) {
        LIST_PUSH(history->arena, runs,
                  (StoredRun){(long)sqlite3_column_int64(rows, 0), database_text(history, rows, 1),
                              database_text(history, rows, 2), database_text(history, rows, 3),
                              database_text(history, rows, 4), database_number(rows, 5),
                              sqlite3_column_int(rows, 6), sqlite3_column_int(rows, 7)});
    }
    return database_finish(history, rows, status, error);
}

#define VALUES_WHERE                                                                               \
    "SELECT id, time, machine, campaign, unit, metrics.verdict, value, uncertainty, lower, "       \
    "upper, reliable FROM runs CROSS JOIN metrics ON run = id"                                     \
    " WHERE test = ?1 AND name = ?2 AND time <= ?3 AND "

bool history_values(const History *history, const Lineage *lineage, const char *test,
                    const char *metric, StoredValues *values, Error *error)
{
    /* The first form can use the index. */
    const char *sql = lineage->machine && lineage->campaign
                          ? VALUES_WHERE "machine = ?4 AND campaign = ?5 ORDER BY time, id"
                          : VALUES_WHERE "(?4 IS NULL OR machine = ?4) AND (?5 IS NULL OR campaign "
                                         "= ?5) ORDER BY machine, campaign, time, id";
    int status;
    sqlite3_stmt *rows = database_query(history, sql, "ttrtt", test, metric, lineage->until,
                                        lineage->machine, lineage->campaign);
    *values = (StoredValues){0};
    while (database_next(rows, &status)) {
        LIST_PUSH(history->arena, values,
                  (StoredValue){(long)sqlite3_column_int64(rows, 0), database_number(rows, 1),
                                database_text(history, rows, 2), database_text(history, rows, 3),
                                database_text(history, rows, 4), database_text(history, rows, 5),
                                database_number(rows, 6), database_number(rows, 7),
                                database_number(rows, 8), database_number(rows, 9),
                                sqlite3_column_int(rows, 10)});
    }
    return database_finish(history, rows, status, error);
}
