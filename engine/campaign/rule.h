/* What a campaign says about metrics: `limit.`, `warn.`, `uncertainty.` and `max_change.`. */
#pragma once

#include "engine/campaign/document.h"
#include "engine/campaign/schema.h"

typedef enum { RULE_LIMIT, RULE_WARN, RULE_UNCERTAINTY, RULE_MAX_CHANGE, RULE_KINDS } RuleKind;

typedef struct {
    RuleKind kind;
    Entry entry;
    const char *pattern;
    bool deferred; /* as for a Setting */
    bool any_unit; /* one that is not known will do, and so will yes or no */
    /* In `unit`, and NaN where open. An uncertainty or a largest change V is -V .. V. */
    double lower;
    double upper;
    const Unit *unit;
} Rule;

typedef LIST(Rule) Rules;

/* "limit." and so on. */
const char *rule_prefix(RuleKind kind);

/* Starts a rule from an entry. False if its key is not that of a rule. */
bool rule_begin(const Entry *entry, Rule *rule);

/* Reads `text`, and checks that some metric of the schema could match in name and dimension. */
bool rule_parse(Arena *arena, Rule *rule, const char *text, const Schema *schema, Error *error);

/* Reads `text` as a limit, for a file that states its own. Errors have no place. */
bool rule_parse_limit(Arena *arena, Rule *rule, const char *text, Error *error);

/* The rule of this kind that governs a metric, or NULL. An exact name wins, then the longest
 * pattern. `rival` gets an equally long pattern that says something else, or NULL. */
const Rule *rules_find(const Rules *rules, RuleKind kind, const char *metric, const Rule **rival);
