#include "engine/campaign/rule.h"

#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/campaign/quantity.h"

#include <math.h>
#include <string.h>

const char *rule_prefix(RuleKind kind)
{
    static const char *const prefixes[RULE_KINDS] = {"limit.", "warn.", "uncertainty.",
                                                     "max_change."};
    return prefixes[kind];
}

bool rule_begin(const Entry *entry, Rule *rule)
{
    for (RuleKind kind = 0; kind < RULE_KINDS; kind++) {
        *rule = (Rule){
            .kind = kind, .entry = *entry, .pattern = name_after(entry->key, rule_prefix(kind))};
        if (rule->pattern) {
            return true;
        }
    }
    return false;
}

/* Reads the one or two numbers of a rule, both in the unit of the second. */
static bool parse_pair(Arena *arena, Rule *rule, const char *first, const char *second,
                       double pair[2], Error *error)
{
    const char *pieces[] = {text_trim(arena_string(arena, first)),
                            text_trim(arena_string(arena, second))};
    Quantity quantities[2];
    if (!quantities_parse(arena, rule->entry.key, (Strings){pieces, 2, 2}, rule->any_unit,
                          quantities, error)) {
        return false;
    }
    rule->unit = quantities[1].unit;
    pair[0] = unit_convert(quantities[0].number, quantities[0].unit, rule->unit);
    pair[1] = quantities[1].number;
    return quantity_check(rule->entry.key, quantities[1], quantities[0].unit, error);
}

static bool parse_band(Arena *arena, Rule *rule, const char *nominal, const char *half_width,
                       Error *error)
{
    double pair[2];
    if (!parse_pair(arena, rule, *nominal ? nominal : "0", half_width, pair, error)) {
        return false;
    }
    rule->lower = number_round(pair[0] - pair[1], 15);
    rule->upper = number_round(pair[0] + pair[1], 15);
    return pair[1] >= 0 ||
           FAIL(error, NOWHERE, "%s has a negative width; remove the minus sign", rule->entry.key);
}

static const char *with_one_sign(Arena *arena, const char *text)
{
    return text_replace(arena, text_replace(arena, text, "+/-", "±"), "+-", "±");
}

bool rule_parse_limit(Arena *arena, Rule *rule, const char *written, Error *error)
{
    if (rule->any_unit && !isnan(answer_parse(written))) {
        rule->lower = rule->upper = answer_parse(written);
        rule->unit = unit_named(YES_OR_NO);
        return true;
    }
    const char *text = text_replace(arena, with_one_sign(arena, written), "…", "..");
    const char *most = name_after(text, "max");
    const char *least = name_after(text, "min");
    const char *band = strstr(text, "±");
    const char *range = strstr(text, "..");
    double pair[2] = {0};
    if (band) {
        return parse_band(arena, rule, arena_copy(arena, text, (size_t)(band - text)),
                          band + strlen("±"), error);
    }
    if (most || least) {
        bool parsed = parse_pair(arena, rule, "0", most ? most : least, pair, error);
        rule->lower = least ? pair[1] : NAN;
        rule->upper = most ? pair[1] : NAN;
        return parsed;
    }
    if (!range) {
        return FAIL(error, NOWHERE,
                    "'%.60s' is not a limit; write `max V`, `min V`, `+/- V`, `NOMINAL +/- V` or "
                    "`LOW .. HIGH`, with the unit last",
                    written);
    }
    if (!parse_pair(arena, rule, arena_copy(arena, text, (size_t)(range - text)), range + 2, pair,
                    error)) {
        return false;
    }
    rule->lower = pair[0];
    rule->upper = pair[1];
    return rule->deferred || pair[0] <= pair[1] ||
           FAIL(error, NOWHERE, "the range '%.60s' runs downwards; put the lower end first",
                written);
}

static bool check_metric(Arena *arena, const Rule *rule, const Schema *schema, Error *error)
{
    const MetricSpec *named = NULL;
    for (const MetricSpec *spec = schema->metrics; spec->name; spec++) {
        if (metric_may_match(spec, rule->pattern)) {
            if (rule->any_unit || metric_unit(spec, rule->unit->dimension)) {
                return true;
            }
            named = named ? named : spec;
        }
    }
    const char *changed = name_after(rule->pattern, "change.");
    if (!named && changed) {
        return FAIL(
            error, NOWHERE,
            "a change since the baseline has a key of its own; write `max_change.%.80s = V`",
            changed);
    }
    if (!named) {
        return FAIL(error, NOWHERE, "%s has no metric '%.80s'; %s", schema->name, rule->pattern,
                    schema_suggest_metric(arena, schema, rule->pattern));
    }
    Quantity shown = {isnan(rule->upper) ? rule->lower : rule->upper, rule->unit};
    return quantity_check(rule->entry.key, shown, unit_named(named->unit), error);
}

bool rule_parse(Arena *arena, Rule *rule, const char *text, const Schema *schema, Error *error)
{
    rule->any_unit = schema->any_unit;
    const char *signless = name_after(with_one_sign(arena, text), "±");
    bool parsed = rule->kind == RULE_LIMIT || rule->kind == RULE_WARN
                      ? rule_parse_limit(arena, rule, text, error)
                      : parse_band(arena, rule, "", signless ? signless : text, error);
    return (parsed && check_metric(arena, rule, schema, error)) || entry_blame(&rule->entry, error);
}

static size_t specificity(const char *pattern)
{
    size_t fixed = 0;
    for (const char *c = pattern; *c; c++) {
        fixed += *c != '*';
    }
    return pattern[fixed] ? fixed : SIZE_MAX;
}

const Rule *rules_find(const Rules *rules, RuleKind kind, const char *metric, const Rule **rival)
{
    const Rule *best = NULL;
    *rival = NULL;
    for (size_t i = 0; i < rules->count; i++) {
        const Rule *rule = &rules->items[i];
        if (rule->kind != kind || !name_matches(rule->pattern, metric)) {
            continue;
        }
        if (!best || specificity(rule->pattern) > specificity(best->pattern)) {
            best = rule;
            *rival = NULL;
        } else if (specificity(rule->pattern) == specificity(best->pattern) &&
                   !name_equal(rule->entry.value, best->entry.value)) {
            *rival = rule;
        }
    }
    return best;
}
