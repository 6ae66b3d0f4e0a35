#include "engine/campaign/plan.h"

#include "engine/base/capacity.h"
#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/campaign/sections.h"

#include <stdlib.h>
#include <string.h>

static const char *suggest_key(Arena *arena, const Schema *schema, const char *key)
{
    Strings known = {0};
    for (const KeySpec *spec = schema->keys; spec->name; spec++) {
        LIST_PUSH(arena, &known, spec->name);
    }
    return name_suggestion(arena, key, known);
}

/* An absent section is read as an empty one. */
static Settings read_section(Arena *arena, const Section *section, const Schema *schema,
                             const char *path, Faults *faults)
{
    Settings settings = {.place = section ? section->place : (Place){path, 1}};
    for (size_t i = 0; section && i < section->entries.count; i++) {
        const Entry *entry = &section->entries.items[i];
        Setting setting = {.spec = schema_key(schema, entry->key), .entry = *entry, .given = true};
        Error error;
        if (!setting.spec) {
            faults_report(faults, entry->place, "%s has no key '%.80s'; %s", schema->name,
                          entry->key, suggest_key(arena, schema, entry->key));
        } else if (!setting_parse(arena, &setting, entry->value, &error)) {
            faults_add(faults, &error);
        } else if (setting.from_test) {
            faults_report(faults, entry->place, "%s cannot come from a test; name a file",
                          entry->key);
        } else {
            settings_add(arena, &settings, &setting);
        }
    }
    settings_complete(arena, &settings, schema, section, NULL, faults);
    return settings;
}

static void check_header(Arena *arena, const Section *section, Faults *faults)
{
    static const char kinds[] = "test|instrument|campaign|machine|environment|report";
    int kind = name_choice(section->kind, kinds);
    if (kind < 0) {
        faults_report(faults, section->place, "there is no section [%.80s]; %s", section->kind,
                      name_suggestion(arena, section->kind, text_split(arena, kinds, '|')));
    } else if (kind > 1 && *section->name) {
        faults_report(faults, section->place, "[%s] takes no name; remove '%.80s'", section->kind,
                      section->name);
    } else if (kind == 1 && !*section->name) {
        faults_report(faults, section->place,
                      "the instrument has no name; write it like [instrument laser]");
    }
}

static void check_instruments(Arena *arena, const Document *document, const Plan *plan,
                              const TestPlan *test, Faults *faults)
{
    Strings used = text_split(arena, setting_text_or(&test->settings, "instrument", ""), ',');
    for (size_t i = 0; i < used.count; i++) {
        if (document_find(arena, document, "instrument", used.items[i])) {
            continue;
        }
        Strings known = {0};
        for (size_t k = 0; k < plan->instruments.count; k++) {
            LIST_PUSH(arena, &known, plan->instruments.items[k].name);
        }
        faults_report(faults, setting_place(&test->settings, "instrument"),
                      "there is no [instrument %.80s]; %s", used.items[i],
                      known.count ? name_suggestion(arena, used.items[i], known)
                                  : "add that section");
        return;
    }
}

static int compare_order(const void *a, const void *b)
{
    size_t first = (*(const Section *const *)a)->order;
    size_t second = (*(const Section *const *)b)->order;
    return (first > second) - (first < second);
}

static void read_tests(Arena *arena, const Document *document, Schemas suites, Plan *plan,
                       Faults *faults)
{
    LIST(const Section *) sections = {0};
    for (size_t i = 0; i < document->sections.count; i++) {
        if (name_equal(document->sections.items[i]->kind, "test")) {
            LIST_PUSH(arena, &sections, document->sections.items[i]);
        }
    }
    if (!sections.count) {
        faults_report(faults, (Place){plan->files.items[0].path, 1},
                      "the campaign has no test; add a section like [test warmup], or start from "
                      "`axiscert init`");
        return;
    }
    qsort(sections.items, sections.count, sizeof *sections.items, compare_order);
    if (sections.count > MAX_TESTS) {
        faults_report(faults, sections.items[MAX_TESTS]->place,
                      "the campaign is over the limit of 1,000 tests; split it");
        return;
    }
    for (size_t i = 0; i < sections.count; i++) {
        TestPlan test =
            test_plan_read(arena, sections.items[i], suites, &plan->machine, &plan->tests, faults);
        check_instruments(arena, document, plan, &test, faults);
        LIST_PUSH(arena, &plan->tests, test);
    }
}

bool plan_load(Arena *arena, const PlanRequest *request, Plan *plan, Faults *faults)
{
    const char *path = request->path;
    *plan = (Plan){.name = path_stem(arena, path),
                   .folder = path_folder(arena, path),
                   .overrides = request->overrides};
    size_t faults_before = faults->messages.count;
    Document document = {0};
    if (!assemble_document(arena, request, &document, &plan->files, faults)) {
        return false;
    }
    plan->campaign = read_section(arena, document_find(arena, &document, "campaign", ""),
                                  &CAMPAIGN_SCHEMA, path, faults);
    plan->machine = read_section(arena, document_find(arena, &document, "machine", ""),
                                 &MACHINE_SCHEMA, path, faults);
    plan->report = read_section(arena, document_find(arena, &document, "report", ""),
                                &REPORT_SCHEMA, path, faults);
    plan->environment = document_find(arena, &document, "environment", "");
    for (size_t i = 0; i < document.sections.count; i++) {
        const Section *section = document.sections.items[i];
        check_header(arena, section, faults);
        if (name_equal(section->kind, "instrument")) {
            InstrumentPlan instrument = {
                section->name, read_section(arena, section, &INSTRUMENT_SCHEMA, path, faults)};
            LIST_PUSH(arena, &plan->instruments, instrument);
        }
    }
    plan->assumed = document.assumed;
    read_tests(arena, &document, request->suites, plan, faults);
    return faults->messages.count == faults_before;
}

double plan_date(const Plan *plan, double now)
{
    return setting_given(&plan->campaign, "date") ? setting_number(&plan->campaign, "date") : now;
}

FileSettings plan_file_settings(Arena *arena, const Plan *plan)
{
    FileSettings files = {0};
    for (size_t i = 0; i <= plan->tests.count; i++) {
        const Settings *settings =
            i < plan->tests.count ? &plan->tests.items[i].settings : &plan->report;
        for (size_t k = 0; k < settings->all.count; k++) {
            if (settings->all.items[k].path) {
                LIST_PUSH(arena, &files, &settings->all.items[k]);
            }
        }
    }
    return files;
}

void plan_add_inputs(Arena *arena, const Plan *plan, FileIds *inputs)
{
    FileSettings files = plan_file_settings(arena, plan);
    for (size_t i = 0; i < files.count; i++) {
        FileSet set;
        Error reported_later;
        setting_files(arena, files.items[i], (Sources){0}, &set, &reported_later);
        for (size_t k = 0; k < set.members.count; k++) {
            file_ids_add(arena, inputs, set.members.items[k].path);
        }
    }
    for (size_t i = 0; i < plan->files.count; i++) {
        file_ids_add(arena, inputs, plan->files.items[i].path);
    }
}

const char *plan_recorded_path(Arena *arena, const Plan *plan, const char *path)
{
    const char *inside = path_join(arena, plan->folder, "");
    size_t length = strcmp(plan->folder, ".") == 0 ? 0 : strlen(inside);
    if (strncmp(path, inside, length) == 0) {
        return path + length;
    }
    return *path == '/' ? path : path_join(arena, path_between(arena, plan->folder, "."), path);
}

bool *plan_choose(Arena *arena, const Plan *plan, Strings only, bool with_needs, Error *error)
{
    const TestPlans *tests = &plan->tests;
    bool *chosen = NEW_ARRAY(arena, bool, tests->count);
    for (size_t i = 0; i < only.count; i++) {
        size_t at = test_plans_find(tests, only.items[i]);
        if (at == NAME_ABSENT) {
            error_set(error, (Place){plan->files.items[0].path, 0},
                      "--only names '%.80s', which is no test here; %s", only.items[i],
                      name_suggestion(arena, only.items[i], test_plans_names(arena, tests)));
            return NULL;
        }
        chosen[at] = true;
    }
    for (size_t i = tests->count; i-- > 0;) {
        chosen[i] = chosen[i] || !only.count;
        for (size_t k = 0; with_needs && chosen[i] && k < tests->items[i].needs.count; k++) {
            chosen[tests->items[i].needs.items[k]] = true;
        }
    }
    return chosen;
}
