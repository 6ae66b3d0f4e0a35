#include "cli/proposal.h"

#include "cli/reference.h"
#include "engine/base/path.h"
#include "engine/base/utf8.h"
#include "engine/run/runner.h"
#include "engine/run/simulation.h"
#include "suites/suites.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef struct {
    Text *text;
    size_t open; /* decisions */
} Proposal;

PRINTF_LIKE(2, 3)
static void add_comment(Proposal *proposal, const char *format, ...)
{
    Arena *arena = proposal->text->arena;
    va_list args;
    va_start(args, format);
    const char *comment = utf8_clean(arena, arena_vprintf(arena, format, args));
    va_end(args);
    text_add(proposal->text, "; ");
    reference_wrap(proposal->text, comment, 2, "; ");
}

static void add_key(Proposal *proposal, const char *key, const char *value)
{
    text_add(proposal->text, "%s = %s\n", key, utf8_clean(proposal->text->arena, value));
}

static void add_open_key(Proposal *proposal, const char *family, const char *name,
                         const char *guess)
{
    text_add(proposal->text, ";%s%s =%s%s\n", family, name, *guess ? " " : "",
             utf8_clean(proposal->text->arena, guess));
    proposal->open++;
}

static const char *test_name(Arena *arena, const char *path)
{
    char *name = arena_printf(arena, "%.60s", path_stem(arena, path));
    for (char *c = name; *c; c++) {
        *c = (char)(isalnum((unsigned char)*c) || *c == '_' ? *c : '-');
    }
    return !name[strspn(name, "-")] || name_choice(name, "campaign|machine|report") >= 0 ? "first"
                                                                                         : name;
}

static void add_unit(Proposal *proposal, const Trial *trial, const ColumnSpec *spec)
{
    bool may_count = spec->role == ROLE_READING && !trial->table.by_format;
    add_comment(proposal, "The unit of %s: %s%s.", spec->name,
                dimension_units(unit_named(spec->unit)->dimension),
                may_count ? "; or the size of one count, such as 2.5 um" : "");
    add_open_key(proposal, "unit.", spec->name, "");
}

static void add_file(Proposal *proposal, const char *path, const Trial *trial)
{
    Arena *arena = proposal->text->arena;
    Text *gaps = text_create(arena);
    Strings names = {0};
    for (size_t i = 0; i < trial->lacks.count; i++) {
        const ColumnSpec *spec = trial->lacks.items[i].spec;
        if (spec->per_file) {
            text_add(gaps, "_{%s}", spec->name);
            LIST_PUSH(arena, &names, spec->name);
        }
    }
    if (!names.count) {
        add_key(proposal, trial->key->name,
                *path == '@' ? arena_printf(arena, "./%s", path) : path);
        return;
    }
    const char *extension = path_file_name(path) + strlen(path_stem(arena, path));
    add_comment(proposal,
                "The file has no column %s. Take several such files, and put that in each name "
                "where the braces stand.",
                text_join(arena, names, ", "));
    add_open_key(proposal, "", trial->key->name,
                 path_join(arena, path_folder(arena, path),
                           arena_printf(arena, "NAME%s%s", gaps->data, extension)));
    for (size_t i = 0; i < trial->lacks.count; i++) {
        const ColumnSpec *spec = trial->lacks.items[i].spec;
        if (spec->per_file && spec->unit) {
            add_comment(proposal, "The unit of {%s} in those names.", spec->name);
            add_open_key(proposal, "unit.", spec->name, spec->unit);
        }
    }
}

static void add_header(Proposal *proposal, const Trial *trial)
{
    Arena *arena = proposal->text->arena;
    Strings names = {0};
    for (size_t i = 0; i < trial->lacks.count; i++) {
        const ColumnSpec *spec = trial->lacks.items[i].spec;
        if (!spec->per_file) {
            LIST_PUSH(arena, &names,
                      spec->unit ? arena_printf(arena, "%s_%s", spec->name, spec->unit)
                                 : spec->name);
        }
    }
    add_comment(proposal,
                "The file has no header. Name its %zu columns in their order and with their true "
                "units; - skips one.",
                trial->glance.rows.items[0].count);
    add_open_key(proposal, "", "header", text_join(arena, names, ", "));
}

static void add_columns(Proposal *proposal, const Trial *trial)
{
    for (size_t i = 0; i < trial->lacks.count; i++) {
        const Lack *lack = &trial->lacks.items[i];
        if (!lack->candidates.count) {
            continue;
        }
        add_comment(proposal, "The column that is %s (%s): %s.", lack->spec->name, lack->spec->help,
                    text_join(proposal->text->arena, lack->candidates, " or "));
        add_open_key(proposal, "column.", lack->spec->name,
                     lack->candidates.count == 1 ? lack->candidates.items[0] : "");
        if (lack->lack_units) {
            add_unit(proposal, trial, lack->spec);
        }
    }
    for (size_t i = 0; i < trial->unitless.count; i++) {
        add_unit(proposal, trial, trial->unitless.items[i]);
    }
}

static void add_choices(Proposal *proposal, const Trial *trial)
{
    Arena *arena = proposal->text->arena;
    for (size_t i = 0; i < trial->choices.count; i++) {
        const char *choice = trial->choices.items[i];
        size_t length = strcspn(choice, " ");
        add_comment(proposal, "The file leaves this open: %s.", choice + length + strlen(" = "));
        add_open_key(proposal, "", arena_copy(arena, choice, length), "");
    }
    KeySpecs keys = schema_keys(arena, &trial->suite->schema);
    for (size_t i = 0; i < keys.count; i++) {
        if (keys.items[i]->required && keys.items[i] != trial->key) {
            add_comment(proposal, "Also needed: %s.", keys.items[i]->help);
            add_open_key(proposal, "", keys.items[i]->name, "");
        }
    }
}

/* Why a test with just this section would be refused, or NULL. */
static const char *refusal_of(Arena *arena, const char *section)
{
    Source campaign =
        source_from_text("this section", arena_printf(arena, "%s[machine]\nid = M\n", section));
    RunOptions options = {.suites = ALL_SUITES, .memory_files = {&campaign, 1, 1}};
    Outcome outcome;
    Error error;
    if (!runner_run_campaign(arena, campaign.path, &options, &outcome, &error)) {
        return arena_string(arena, error.text);
    }
    return outcome.messages.count ? outcome.messages.items[0] : NULL;
}

static void add_limits(Proposal *proposal, const Trial *trial)
{
    const Schema *schema = &trial->suite->schema;
    const ColumnSpec *specs = trial->key->columns;
    size_t upper = column_named(specs, "upper");
    bool has_own = trial->is_read && specs[upper].name && trial->table.columns[upper].present;
    add_comment(proposal, "%s `axiscert suites %s` lists the metrics and the other keys.",
                has_own ? "The file's own tolerances hold where no limit is set."
                        : "Set your limits.",
                schema->name);
    Simulation example = simulation_run(proposal->text->arena, trial->suite, 1, NAN);
    for (size_t i = 0; i < example.keys.count; i++) {
        if (name_after(example.keys.items[i]->name, "limit.")) {
            text_add(proposal->text, ";%s =\n", example.keys.items[i]->name);
        }
    }
}

void proposal_add(Text *out, const char *path, const Trial *trial, const TableOptions *given)
{
    Arena *arena = out->arena;
    Proposal proposal = {text_create(arena), 0};
    text_add(proposal.text, "[test %s]\n", test_name(arena, path));
    if (trial->fitness == FITS_NOT) {
        add_comment(&proposal,
                    "Only you can say what was measured. `axiscert inspect FILE --suite SUITE` "
                    "gives the keys for that suite, and `axiscert suites` lists them.");
        add_open_key(&proposal, "", "suite", "");
        if (!trial->glance.headings.count) {
            add_comment(&proposal,
                        "The file's columns in their order, as in time_min, -, length_um.");
            add_open_key(&proposal, "", "header", "");
        }
        text_add(out, "%s", proposal.text->data);
        return;
    }
    add_key(&proposal, "suite", trial->suite->schema.name);
    add_file(&proposal, path, trial);
    if (given->encoding) {
        add_key(&proposal, "encoding", given->encoding);
    }
    if (given->sheet) {
        add_key(&proposal, "sheet", given->sheet);
    }
    if (trial->fitness == FITS_WITH_COLUMNS && !trial->glance.headings.count) {
        add_header(&proposal, trial);
    }
    add_columns(&proposal, trial);
    add_choices(&proposal, trial);
    const char *refusal =
        proposal.open || !trial->is_read ? NULL : refusal_of(arena, proposal.text->data);
    if (refusal) {
        const char *own = name_after(refusal, "this section:");
        add_comment(&proposal, "More is needed: %s.",
                    own ? own + strspn(own, "0123456789: ") : refusal);
    }
    add_limits(&proposal, trial);
    text_add(out, "%s", proposal.text->data);
}
