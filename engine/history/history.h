/* Stored runs. A run is added in one transaction and never altered. */
#pragma once

#include "engine/history/database.h"
#include "engine/history/evidence.h"

/* The runs of one series on one machine, up to a time. */
typedef struct {
    const char *machine;
    const char *campaign;
    double until;
} Lineage;

Lineage record_lineage(const Record *record);

/* `json` is the same record, as record_to_json gives it. */
bool history_add(const History *history, const Record *record, const char *json,
                 const Evidence *evidence, Error *error);

/* The latest passing run that suits the record, and was whole or had the same `only`. `*baseline`
 * is NULL if there is none. */
bool history_baseline(const History *history, const Record *record, const Record **baseline,
                      Error *error);

/* Those tests of the lineage whose data were not measured, each under its history_test_key. */
bool history_unmeasured(const History *history, const Lineage *lineage, NameIndex *tests,
                        Error *error);
const char *history_test_key(Arena *arena, long run, const char *test);

/* `evidence` may be NULL. */
bool history_load(const History *history, long id, Record *record, Evidence *evidence,
                  Error *error);

/* A run's cautions as one text. */
bool history_cautions(const History *history, long id, const char **cautions, Error *error);

typedef struct {
    long id;
    const char *machine, *campaign, *verdict;
    const char *next_due; /* or "" */
    double time;
    bool partial;
    bool is_measured; /* in some test */
} StoredRun;

typedef LIST(StoredRun) StoredRuns;

/* By machine, campaign and time. `machine` may be NULL for all. */
bool history_runs(const History *history, const char *machine, StoredRuns *runs, Error *error);

typedef struct {
    long run;
    double time;
    const char *machine, *campaign, *unit, *verdict;
    double value, uncertainty, lower, upper;
    bool reliable;
} StoredValue;

typedef LIST(StoredValue) StoredValues;

/* One metric over time. A NULL machine or campaign stands for all. */
bool history_values(const History *history, const Lineage *lineage, const char *test,
                    const char *metric, StoredValues *values, Error *error);
