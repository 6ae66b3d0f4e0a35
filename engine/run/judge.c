#include "engine/run/judge.h"

#include "engine/base/text.h"
#include "engine/maths/statistics.h"

#include <math.h>
#include <string.h>

/* A value this near a bound, in the metric's unit, is on it. */
#define ON_THE_BOUND 1e-9

/* How far the value lies inside the nearer bound; negative outside. */
static double margin_of(double value, double lower, double upper)
{
    return fmin(value - lower, upper - value);
}

static double conformance_of(const Metric *metric)
{
    double deviation = metric->uncertainty / 2;
    if (!(deviation > 0)) {
        bool inside = margin_of(metric->value, metric->lower, metric->upper) >= -ON_THE_BOUND;
        return deviation == 0 ? (double)inside : NAN;
    }
    double below_upper =
        isnan(metric->upper) ? 1 : normal_cdf((metric->upper - metric->value) / deviation);
    double below_lower =
        isnan(metric->lower) ? 0 : normal_cdf((metric->lower - metric->value) / deviation);
    return below_upper - below_lower;
}

static Verdict verdict_of(const Metric *metric, double guard)
{
    if (metric->doubt || !isfinite(metric->value)) {
        double bound = metric->upper + ON_THE_BOUND;
        bool proved =
            metric->at_least > bound && fmax(metric->value, metric->at_least) - guard > bound;
        return proved ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
    }
    double margin = margin_of(metric->value, metric->lower, metric->upper) + ON_THE_BOUND;
    return margin >= guard ? VERDICT_PASS : margin < -guard ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
}

void judge_metric(Metric *metric, DecisionRule decision)
{
    double guard =
        decision == DECIDE_GUARDED && !isnan(metric->uncertainty) ? metric->uncertainty : 0;
    bool judged = metric_has_limit(metric) || (metric->is_required && metric->doubt);
    metric->verdict = judged ? verdict_of(metric, guard) : VERDICT_INFO;
    metric->conformance =
        judged && !metric->doubt && isfinite(metric->value) ? conformance_of(metric) : NAN;
    metric->warning =
        margin_of(metric->value, metric->warn_lower, metric->warn_upper) < -ON_THE_BOUND;
}

void judge_within(TestRecord *test, Metric *metric, DecisionRule decision)
{
    judge_metric(metric, decision);
    test->verdict = metric->verdict > test->verdict ? metric->verdict : test->verdict;
}

DecisionRule judge_rule_of(const Record *record)
{
    return record_is_guarded(record) ? DECIDE_GUARDED : DECIDE_SIMPLE;
}

static const char *kind_of(const Unit *unit)
{
    return unit->dimension == DIMENSION_OTHER ? unit->name : dimension_name(unit->dimension);
}

/* The bounds that a kind of rule gives the metric, in the metric's unit. NaN if there is no rule.
 */
static bool bounds_for(const Rules *rules, RuleKind kind, const Metric *metric, double *lower,
                       double *upper, Error *error)
{
    const Rule *rival;
    const Rule *rule = rules_find(rules, kind, metric->name, &rival);
    const Unit unit = unit_spelt(metric->unit);
    *lower = rule ? unit_convert(rule->lower, rule->unit, &unit) : NAN;
    *upper = rule ? unit_convert(rule->upper, rule->unit, &unit) : NAN;
    if (rule && rival) {
        return FAIL(
            error, rival->entry.place,
            "%s and %s both match %s; make one more specific, or give that metric its own line",
            rule->entry.key, rival->entry.key, metric->name);
    }
    return !rule || unit_converts(rule->unit, &unit) ||
           FAIL(error, rule->entry.place, "%s is %s but matches %s, which is %s; %s",
                rule->entry.key, kind_of(rule->unit), metric->name, kind_of(&unit),
                strchr(rule->pattern, '*') ? "narrow the pattern, or give that metric its own line"
                                           : "write it in the metric's unit");
}

static bool apply_rules(const Rules *rules, Metric *metric, Error *error)
{
    double unused;
    const Rule *rival;
    if ((rules_find(rules, RULE_LIMIT, metric->name, &rival) &&
         !bounds_for(rules, RULE_LIMIT, metric, &metric->lower, &metric->upper, error)) ||
        !bounds_for(rules, RULE_WARN, metric, &metric->warn_lower, &metric->warn_upper, error) ||
        !bounds_for(rules, RULE_UNCERTAINTY, metric, &unused, &metric->stated_uncertainty, error) ||
        !bounds_for(rules, RULE_MAX_CHANGE, metric, &unused, &metric->max_change, error)) {
        return false;
    }
    if (!isnan(metric->stated_uncertainty)) {
        metric->uncertainty = isnan(metric->uncertainty)
                                  ? metric->stated_uncertainty
                                  : hypot(metric->stated_uncertainty, metric->uncertainty);
    }
    return true;
}

/* Past such a bound a result has failed already, so the warning comes too late. */
static void remark_on_warnings(Arena *arena, TestRecord *test)
{
    const Metric *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < test->metrics.count; i++) {
        const Metric *metric = test->metrics.items[i];
        if (metric->warn_upper > metric->upper + ON_THE_BOUND ||
            metric->warn_lower < metric->lower - ON_THE_BOUND) {
            first = count++ ? first : metric;
        }
    }
    if (first) {
        LIST_PUSH(arena, &test->notes,
                  arena_printf(arena,
                               "The `warn.` band of %s%s is wider than its limit, so it gives no "
                               "warning before a failure. The two may be swapped.",
                               first->name, text_and_more(arena, count - 1)));
    }
}

/* `max 5` is easily written for a result that has a sign. */
static void caution_on_signs(Arena *arena, TestRecord *test)
{
    Strings names = {0};
    for (size_t i = 0; i < test->metrics.count; i++) {
        const Metric *metric = test->metrics.items[i];
        if (isnan(metric->lower) && metric->upper > 0 && metric->value < -metric->upper) {
            LIST_PUSH(arena, &names, metric->name);
        }
    }
    if (names.count) {
        test_add_caution(
            arena, test,
            arena_printf(arena,
                         "The limit of %s has no lower end, and the value is larger in size but "
                         "negative. If its size is what counts, write the limit with +/-.",
                         text_some_of(arena, names, 1)));
    }
}

static bool check_matches(Arena *arena, const TestRecord *test, const Rule *rule, Error *error)
{
    for (size_t i = 0; i < test->metrics.count; i++) {
        if (name_matches(rule->pattern, test->metrics.items[i]->name)) {
            return true;
        }
    }
    Strings names = {0};
    for (size_t i = 0; i < test->metrics.count; i++) {
        LIST_PUSH(arena, &names, test->metrics.items[i]->name);
    }
    return FAIL(error, rule->entry.place,
                "%s matches none of the metrics that this test's data give; %s", rule->entry.key,
                name_suggestion(arena, rule->pattern, names));
}

bool judge_test(Arena *arena, TestRecord *test, const Rules *rules, DecisionRule decision,
                Error *error)
{
    for (size_t i = 0; i < rules->count; i++) {
        if (!check_matches(arena, test, &rules->items[i], error)) {
            return false;
        }
    }
    for (size_t i = 0; i < test->metrics.count; i++) {
        if (!apply_rules(rules, test->metrics.items[i], error)) {
            return false;
        }
    }
    remark_on_warnings(arena, test);
    caution_on_signs(arena, test);
    for (size_t i = 0; i < test->metrics.count; i++) {
        judge_within(test, test->metrics.items[i], decision);
    }
    return true;
}

Verdict judge_campaign(const Record *record)
{
    Verdict worst = VERDICT_INFO;
    for (size_t i = 0; i < record->tests.count; i++) {
        worst = record->tests.items[i]->verdict > worst ? record->tests.items[i]->verdict : worst;
    }
    return worst == VERDICT_INFO ? VERDICT_INCONCLUSIVE : worst;
}
