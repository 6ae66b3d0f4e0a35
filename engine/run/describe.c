#include "engine/run/describe.h"

#include "engine/base/base64.h"
#include "engine/base/capacity.h"
#include "engine/base/digest.h"
#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/campaign/reading.h"

static const char *date_of(Arena *arena, const Settings *settings, const char *key)
{
    return setting_given(settings, key) ? date_text(arena, setting_number(settings, key)) : NULL;
}

/* Whole months and years follow the calendar. */
static const char *next_due(Arena *arena, const Settings *campaign, double date)
{
    double interval = setting_number(campaign, "interval");
    double months = interval / unit_named("month")->scale;
    if (isnan(interval)) {
        return NULL;
    }
    return date_text(arena, fabs(months - round(months)) < 1e-9
                                ? date_add_months(date, (int)round(months))
                                : date + interval);
}

static CampaignRecord campaign_of(Arena *arena, const Plan *plan, const RunOptions *options,
                                  double date)
{
    const Settings *campaign = &plan->campaign;
    return (CampaignRecord){
        .name = plan->name,
        .series = setting_text(campaign, "series"),
        .folder = options->folder ? path_between(arena, options->folder, plan->folder) : NULL,
        .started_in = plan->overrides.count ? path_between(arena, plan->folder, ".") : NULL,
        .title = setting_text_or(campaign, "title", plan->name),
        .date = date_of(arena, campaign, "date"),
        .operator_name = setting_text(campaign, "operator"),
        .customer = setting_text(campaign, "customer"),
        .laboratory = setting_text(campaign, "laboratory"),
        .location = setting_text(campaign, "location"),
        .report_number =
            setting_text_or(campaign, "report_number",
                            arena_printf(arena, "%s-%s", plan->name, date_text(arena, date))),
        .decision_rule = setting_is(campaign, "decision_rule", "guarded") ? "guarded" : "simple",
        .interval = setting_text(campaign, "interval"),
        .next_due = next_due(arena, campaign, date),
        .remarks = setting_text(campaign, "remarks"),
        .overrides = plan->overrides,
        .only = options->only,
    };
}

static Instrument *instrument_of(Arena *arena, const InstrumentPlan *plan, double date)
{
    const Settings *settings = &plan->settings;
    Instrument *instrument = NEW(arena, Instrument);
    *instrument = (Instrument){plan->name,
                               setting_text(settings, "description"),
                               setting_text(settings, "serial"),
                               setting_text(settings, "certificate"),
                               date_of(arena, settings, "due"),
                               date >= setting_number(settings, "due") + DAY};
    return instrument;
}

static bool describe_report(Arena *arena, const Settings *settings, Sources memory_files,
                            ReportRecord *report, Error *error)
{
    const Setting *font = setting_find(settings, "font");
    const Setting *logo = setting_find(settings, "logo");
    report->paper = setting_is(settings, "paper", "letter") ? "letter" : "a4";
    report->font = font ? font->path : NULL;
    if (!setting_is(settings, "signatures", "none")) {
        report->signatures = text_split(arena, setting_text_or(settings, "signatures", ""), ',');
    }
    Source image = logo ? source_among(memory_files, logo->path) : (Source){0};
    if (logo && !source_load(arena, &image, MAX_LOGO_BYTES, &image, error)) {
        return FAIL(error, logo->entry.place, "logo %s: %s", logo->path, error->text);
    }
    report->logo = logo ? base64_encode(arena, image.memory, image.size) : NULL;
    return true;
}

bool describe_campaign(Arena *arena, const Plan *plan, const RunOptions *options, Record *record,
                       Error *error)
{
    double date = plan_date(plan, options->now);
    const Settings *machine = &plan->machine;
    *record = (Record){
        .format = RECORD_FORMAT,
        .version = AXISCERT_VERSION,
        .created = timestamp_text(arena, options->now),

        .campaign = campaign_of(arena, plan, options, date),
        .machine = {setting_text(machine, "id"), setting_text(machine, "model"),
                    setting_text(machine, "manufacturer"), setting_text(machine, "serial"),
                    setting_text(machine, "controller")},
    };
    for (size_t i = 0; i < plan->files.count; i++) {
        const Source *file = &plan->files.items[i];
        files_add(arena, &record->campaign.files,
                  (FileRecord){.path = plan_recorded_path(arena, plan, file->path),
                               .sha256 = digest_of(arena, file, error)});
    }
    for (size_t i = 0; plan->environment && i < plan->environment->entries.count; i++) {
        fields_add(arena, &record->environment, plan->environment->entries.items[i].key,
                   plan->environment->entries.items[i].value);
    }
    for (size_t i = 0; i < plan->instruments.count; i++) {
        LIST_PUSH(arena, &record->instruments,
                  instrument_of(arena, &plan->instruments.items[i], date));
    }
    return describe_report(arena, &plan->report, options->memory_files, &record->report, error);
}

TestRecord *describe_test(Arena *arena, const TestPlan *test)
{
    const SuiteDescriptor *suite = (const SuiteDescriptor *)test->schema;
    TestRecord *record = NEW(arena, TestRecord);
    *record = (TestRecord){.name = test->name,
                           .suite = suite->schema.name,
                           .title = setting_text_or(&test->settings, "title", suite->title),
                           .method = suite->method,
                           .remedy = suite->remedy,
                           .instrument = setting_text(&test->settings, "instrument")};
    for (size_t i = 0; i < test->section->entries.count; i++) {
        const Entry *entry = &test->section->entries.items[i];
        if (schema_key(test->schema, entry->key) || reading_owns(entry->key)) {
            fields_add(arena, &record->settings, entry->key, entry->value);
        }
    }
    return record;
}
