#include "cli/options.h"
#include "cli/reference.h"
#include "cli/terminal.h"
#include "engine/base/calendar.h"
#include "engine/base/draft.h"
#include "engine/base/path.h"
#include "engine/run/simulation.h"

#include <math.h>

enum { EXAMPLE_SEED = 1 };

static void add_comment(Text *out, const char *text)
{
    text_add(out, "; ");
    reference_wrap(out, text, 2, "; ");
}

/* A key that the example leaves out appears as a comment, ready to be filled in. */
static void add_key(Text *out, const Schema *schema, const KeySpec *key, const Fields *given)
{
    add_comment(out,
                arena_printf(out->arena, "%s (%s)", key->help, reference_value(out->arena, key)));
    bool used = false;
    for (size_t i = 0; i < given->count; i++) {
        if (schema_key(schema, given->items[i]->name) == key) {
            text_add(out, "%s = %s\n", given->items[i]->name, given->items[i]->value);
            used = true;
        }
    }
    if (!used) {
        text_add(out, ";%s =%s%s\n", text_replace(out->arena, key->name, "*", "NAME"),
                 key->fallback ? " " : "", key->fallback ? key->fallback : "");
    }
    text_add(out, "\n");
}

static Text *campaign_text(Arena *arena, const SuiteDescriptor *suite, const Simulation *simulation,
                           double now)
{
    const Schema *schema = &suite->schema;
    Text *out = text_create(arena);
    add_comment(
        out,
        arena_printf(
            arena,
            "An example of the %s suite: %s. Its data are simulated. Put your own files in their "
            "place, without the "
            "`# origin: simulated` line. `axiscert suites %s` lists their columns and the metrics.",
            schema->name, suite->summary, schema->name));
    text_add(out,
             "\n[campaign]\ntitle = %s\n; of the measurements\ndate = %s\n; simple, or guarded to "
             "allow for uncertainty\ndecision_rule = simple\n"
             "; no result passes if its [instrument] is past `due`\noverdue = inconclusive\n\n"
             "[machine]\nid = EXAMPLE-1\n%s\n[test %s]\nsuite = %s\n\n",
             suite->title, date_text(arena, now),
             suite->prepare ? "; or fanuc, or haas\ndialect = linuxcnc\n" : "", schema->name,
             schema->name);
    KeySpecs keys = schema_keys(arena, schema);
    for (size_t i = 0; i < keys.count; i++) {
        if (keys.items[i] == schema->prepare_keys) {
            add_comment(
                out, "The keys from here on are for `axiscert prepare`. Their positions are those "
                     "of the simulated machine. PUT IN YOUR OWN before you run a program.");
            text_add(out, "\n");
        }
        add_key(out, schema, keys.items[i], &simulation->keys);
    }
    add_comment(out, "These limits are examples, and come from no standard. A limit is `max V`, "
                     "`min V`, `+/- V`, `NOMINAL +/- V` or `LOW .. HIGH`, with the unit last.");
    for (size_t i = 0; i < simulation->keys.count; i++) {
        const Field *field = simulation->keys.items[i];
        if (!schema_key(schema, field->name)) {
            text_add(out, "%s = %s\n", field->name, field->value);
        }
    }
    if (simulation->sequel) {
        text_add(out, "\n[test compensation]\n%s",
                 text_replace(arena, simulation->sequel, "@@",
                              arena_printf(arena, "@%s", schema->name)));
    }
    return out;
}

/* The campaign comes last, so that it never names a file that is not there. */
static bool write_files(Arena *arena, const char *folder, const Simulation *simulation,
                        Error *error)
{
    for (size_t i = 0; i < simulation->files.count; i++) {
        const char *path = path_join(arena, folder, simulation->files.items[i].name);
        if (path_exists(path)) {
            return FAIL(error, (Place){path, 0},
                        "this file exists, and `init` overwrites nothing; choose another folder");
        }
    }
    for (size_t i = 0; i < simulation->files.count; i++) {
        const SimulatedFile *file = &simulation->files.items[i];
        const char *path = path_join(arena, folder, file->name);
        if (!draft_write_file(arena, path, file->text->data, file->text->length, error)) {
            return false;
        }
        printf("Wrote %s\n", path);
    }
    return true;
}

static Status init(Arena *arena, int argc, char **argv)
{
    Strings operands = {0};
    if (!options_parse(arena, argc, argv, (Option[]){{0}}, &operands)) {
        return STATUS_ERROR;
    }
    if (operands.count != 2 || !*operands.items[1]) {
        return complain_of_usage(arena, "init", "name a suite and a folder");
    }
    const SuiteDescriptor *suite = reference_find(arena, operands.items[0]);
    if (!suite) {
        return STATUS_ERROR;
    }
    Error error;
    double now;
    if (!calendar_now(&now, &error)) {
        return complain(arena, &error);
    }
    Simulation simulation = simulation_run(arena, suite, EXAMPLE_SEED, NAN);
    SimulatedFile campaign = {arena_printf(arena, "%s.ini", suite->schema.name),
                              campaign_text(arena, suite, &simulation, now)};
    LIST_PUSH(arena, &simulation.files, campaign);
    if (!write_files(arena, operands.items[1], &simulation, &error)) {
        return complain(arena, &error);
    }
    printf("Next: axiscert run %s\n", path_join(arena, operands.items[1], campaign.name));
    return STATUS_PASS;
}

const Command INIT_COMMAND = {
    "init",
    "SUITE DIR",
    "write an example campaign that runs as it is",
    "Writes DIR/SUITE.ini, with a comment on every key, and simulated data for it.\n"
    "It overwrites nothing. `axiscert suites` lists the suites.\n",
    init,
};
