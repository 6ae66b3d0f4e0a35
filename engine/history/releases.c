#include "engine/history/releases.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/record/compare.h"
#include "engine/run/judge.h"

#include <math.h>
#include <string.h>

typedef struct {
    Arena *arena;
    const char *version; /* of the stored record */
    DecisionRule decision;
    Strings *remarks;
} Reconciling;

static bool was_corrected(const Reconciling *with, const SuiteDescriptor *suite, const char *metric)
{
    const char *changed = name_after(metric, "change.");
    for (const Revision *made = suite->revisions; made && made->version; made++) {
        Strings patterns = text_split(with->arena, made->metrics, '|');
        for (size_t i = 0; i < patterns.count && strverscmp(with->version, made->version) < 0;
             i++) {
            if (name_matches(patterns.items[i], changed ? changed : metric)) {
                return true;
            }
        }
    }
    return false;
}

static const char *result_text(Arena *arena, const Metric *metric)
{
    const char *value = isnan(metric->value) ? "no value"
                                             : arena_printf(arena, "%.6g%s%s", metric->value,
                                                            *metric->unit ? " " : "", metric->unit);
    return metric->doubt ? arena_printf(arena, "%s (unreliable, because %s)", value, metric->doubt)
                         : value;
}

static void reconcile_metric(const Reconciling *with, const char *test, bool corrected,
                             const Metric *stored, Metric *fresh)
{
    Arena *arena = with->arena;
    Verdict today = fresh->verdict;
    fresh->uncertainty =
        fmax(stored->uncertainty, fresh->stated_uncertainty); /* no version gave less */
    judge_metric(fresh, with->decision);
    if (corrected &&
        (!numbers_agree(stored->value, fresh->value) || !stored->doubt != !fresh->doubt)) {
        LIST_PUSH(
            arena, with->remarks,
            arena_printf(arena, "%s/%s has %s in the record. This version corrects that to %s%s.",
                         test, stored->name, result_text(arena, stored), result_text(arena, fresh),
                         fresh->verdict == stored->verdict ? "" : ", which changes its verdict"));
    }
    if (fresh->verdict != stored->verdict) {
        return;
    }
    if (today != stored->verdict) {
        LIST_PUSH(arena, with->remarks,
                  arena_printf(arena,
                               "With this version's uncertainty, the verdict on %s/%s would be %s.",
                               test, stored->name, verdict_name(today)));
    }
    if (corrected) {
        fresh->value = stored->value;
        fresh->doubt = stored->doubt;
        fresh->at_least = stored->at_least;
        judge_metric(fresh, with->decision);
    }
}

static void reconcile_files(const Reconciling *with, const FileRecords *stored,
                            const FileRecords *fresh, bool are_outputs)
{
    for (size_t i = 0; i < stored->count && i < fresh->count; i++) {
        const FileRecord *old = stored->items[i];
        FileRecord *file = fresh->items[i];
        if (!old->sha256 || !file->sha256 || !strcmp(old->sha256, file->sha256)) {
            continue;
        }
        if (are_outputs) {
            LIST_PUSH(with->arena, with->remarks,
                      arena_printf(
                          with->arena,
                          "This version writes %s otherwise, so the two were not compared. Before "
                          "using that file again, see the corrected results in CHANGELOG.md.",
                          old->path));
        }
        file->sha256 = are_outputs || file->from_test ? old->sha256 : file->sha256;
    }
}

/* Only a metric that the earlier version did not have is excused from the verdict. Otherwise a
 * failure could be hidden by removing it and claiming that version. */
static void weigh_absent(const Reconciling *with, const SuiteDescriptor *suite,
                         const Metric *metric, TestRecord *fresh)
{
    const char *changed = name_after(metric->name, "change.");
    const MetricSpec *spec = schema_metric(&suite->schema, changed ? changed : metric->name);
    bool is_new = spec && spec->since && strverscmp(with->version, spec->since) < 0;
    LIST_PUSH(with->arena, with->remarks,
              arena_printf(with->arena,
                           "The record lacks %s/%s%s. It is %s, and its verdict is %s.",
                           fresh->name, metric->name, is_new ? ", which is new" : "",
                           result_text(with->arena, metric), verdict_name(metric->verdict)));
    fresh->verdict = !is_new && metric->verdict > fresh->verdict ? metric->verdict : fresh->verdict;
}

static void reconcile_test(const Reconciling *with, const SuiteDescriptor *suite,
                           const TestRecord *stored, TestRecord *fresh)
{
    reconcile_files(with, &stored->inputs, &fresh->inputs, false);
    reconcile_files(with, &stored->outputs, &fresh->outputs, true);
    fresh->verdict = fresh->error ? VERDICT_ERROR : VERDICT_INFO;
    MetricIndex earlier = metric_index(with->arena, &stored->metrics);
    for (size_t i = 0; i < fresh->metrics.count; i++) {
        Metric *metric = fresh->metrics.items[i];
        const Metric *old = metric_index_find(&earlier, metric->name);
        if (old) {
            reconcile_metric(with, stored->name, was_corrected(with, suite, old->name), old,
                             metric);
            fresh->verdict = metric->verdict > fresh->verdict ? metric->verdict : fresh->verdict;
        } else if (metric->verdict > VERDICT_PASS) {
            weigh_absent(with, suite, metric, fresh);
        }
    }
}

void releases_reconcile(Arena *arena, const SuiteDescriptor *const *suites, const Record *stored,
                        Record *fresh, Strings *remarks)
{
    if (!stored->version || strverscmp(stored->version, fresh->version) >= 0) {
        return;
    }
    Reconciling with = {arena, stored->version, judge_rule_of(fresh), remarks};
    for (size_t i = 0; i < fresh->tests.count; i++) {
        TestRecord *test = fresh->tests.items[i];
        const TestRecord *old = record_test(stored, test->name);
        const SuiteDescriptor *suite = suites_find(suites, test->suite);
        if (old && suite->is_self_check) {
            *test = *old;
            LIST_PUSH(arena, remarks,
                      arena_printf(arena,
                                   "Test %s checked version %s itself, and was not compared.",
                                   old->name, stored->version));
        } else if (old) {
            reconcile_test(&with, suite, old, test);
        }
    }
    fresh->verdict = judge_campaign(fresh);
    if (!fresh->campaign.next_due) { /* before 0.7, a run that did not pass had one too */
        fresh->campaign.next_due = stored->campaign.next_due;
    }
}
