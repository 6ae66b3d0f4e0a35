/* Results of earlier tests, used as values by a later one. */
#include "engine/base/number.h"
#include "engine/campaign/reference.h"
#include "engine/run/state.h"

static const char *metric_text(void *context, const char *test, const char *name, Error *error)
{
    Evaluation *run = context;
    const TestRecord *earlier = state_earlier(run, test, NOWHERE, error);
    const Metric *metric = record_metric(earlier, name);
    if (!earlier) {
        return NULL;
    }
    if (!metric || isnan(metric->value)) {
        error_set(error, NOWHERE,
                  "test '%s' gave no value for '%.80s'; see its report for the metrics that it has",
                  test, name);
        return NULL;
    }
    if (metric->doubt) {
        error_set(error, NOWHERE,
                  "@%s.%s is unreliable, because %s; measure it again, or write a value here", test,
                  name, metric->doubt);
        return NULL;
    }
    return arena_printf(run->arena, "%s %s", number_exact(metric->value).text, metric->unit);
}

static const char *filled(Evaluation *run, const Entry *entry, Error *error)
{
    return reference_fill(run->arena, entry->value, entry->place, metric_text, run, error);
}

bool state_resolve(Evaluation *run, Error *error)
{
    TestState *state = run->state;
    const TestPlan *test = state->test;
    state->settings.place = test->settings.place;
    for (size_t i = 0; i < test->settings.all.count; i++) {
        Setting setting = test->settings.all.items[i];
        if (setting.deferred) {
            const char *text = filled(run, &setting.entry, error);
            setting.deferred = false;
            if (!text || !setting_parse(run->arena, &setting, text, error)) {
                return false;
            }
        }
        settings_add(run->arena, &state->settings, &setting);
    }
    for (size_t i = 0; i < test->rules.count; i++) {
        Rule rule = test->rules.items[i];
        if (rule.deferred) {
            const char *text = filled(run, &rule.entry, error);
            rule.deferred = false;
            if (!text || !rule_parse(run->arena, &rule, text, test->schema, error)) {
                return false;
            }
        }
        LIST_PUSH(run->arena, &state->rules, rule);
    }
    return !test->schema->validate || test->schema->validate(&state->settings, error);
}
