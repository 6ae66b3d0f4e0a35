#include "engine/campaign/settings.h"

#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/campaign/assemble.h"
#include "engine/campaign/quantity.h"

#include <string.h>

enum { FEWEST_NUMBERS = 3 };

/* NaN if there is none for this dimension. */
static double bound_of(Arena *arena, const char *text, const Unit *unit)
{
    Quantity bound;
    return text && quantities_parse(arena, "", (Strings){&text, 1, 1}, false, &bound, NULL) &&
                   bound.unit->dimension == unit->dimension
               ? quantity_value(bound)
               : NAN;
}

static bool check_range(Arena *arena, const Setting *setting, const char *text, double value,
                        Error *error)
{
    const KeySpec *spec = setting->spec;
    double slack = 1e-12 * fabs(value);
    if (value + slack < bound_of(arena, spec->least, setting->unit)) {
        return FAIL(error, NOWHERE, "%s is %.60s, which is too small; use at least %s",
                    setting->entry.key, text, spec->least);
    }
    if (value - slack > bound_of(arena, spec->most, setting->unit)) {
        return FAIL(error, NOWHERE, "%s is %.60s, which is too large; use at most %s",
                    setting->entry.key, text, spec->most);
    }
    return spec->kind != KEY_INTEGER || value == floor(value) ||
           FAIL(error, NOWHERE, "%s is %.60s, which is not whole; use a whole number",
                setting->entry.key, text);
}

static bool parse_numbers(Arena *arena, Setting *setting, const char *text, Error *error)
{
    const KeySpec *spec = setting->spec;
    const char *key = setting->entry.key;
    Strings pieces = spec->count > 1 ? text_split(arena, text, ',') : (Strings){&text, 1, 1};
    size_t count = spec->count == ANY_COUNT ? pieces.count : spec->count ? spec->count : 1;
    count += spec->ignores_z && pieces.count == count + 1;
    if (pieces.count != count) {
        return FAIL(error, NOWHERE,
                    "%s has %zu number%s; give %zu, with commas between them, decimal points, and "
                    "the unit last",
                    key, pieces.count, text_plural(pieces.count), count);
    }
    Quantity *quantities = NEW_ARRAY(arena, Quantity, count);
    setting->numbers = NEW_ARRAY(arena, double, count + FEWEST_NUMBERS);
    setting->count = count;
    if (!quantities_parse(arena, key, pieces, false, quantities, error)) {
        return false;
    }
    bool is_other = spec->other_unit && unit_named(spec->other_unit)->dimension ==
                                            quantities[count - 1].unit->dimension;
    for (size_t i = count; i-- > 0;) {
        setting->unit = quantities[i].unit;
        setting->numbers[i] = quantity_value(quantities[i]);
        if (!quantity_check(key, quantities[i],
                            unit_named(is_other ? spec->other_unit : spec->unit), error) ||
            !(setting->deferred || check_range(arena, setting, text, setting->numbers[i], error))) {
            return false;
        }
    }
    return true;
}

static bool parse_words(Arena *arena, Setting *setting, const char *text, Error *error)
{
    const KeySpec *spec = setting->spec;
    Strings words = spec->kind == KEY_WORDS ? text_split(arena, text, ',') : (Strings){&text, 1, 1};
    for (size_t i = 0; i < words.count; i++) {
        int choice = name_choice(words.items[i], spec->choices);
        if (choice < 0) {
            return FAIL(error, NOWHERE, "%s cannot be '%.60s'; use %s", setting->entry.key,
                        words.items[i], text_replace(arena, spec->choices, "|", " or "));
        }
        for (size_t k = 0; k < setting->choices.count; k++) {
            if (setting->choices.items[k] == (size_t)choice) {
                return FAIL(error, NOWHERE, "%s names '%s' twice; name it once", setting->entry.key,
                            words.items[i]);
            }
        }
        LIST_PUSH(arena, &setting->choices, (size_t)choice);
    }
    return true;
}

static bool parse_moment(Arena *arena, Setting *setting, const char *text, Error *error)
{
    Moment moment;
    if (!moment_parse(text, &moment)) {
        return parse_numbers(arena, setting, text, error);
    }
    setting->form = moment.form;
    return moment_settle(&moment, &setting->numbers[0]) ||
           FAIL(error, NOWHERE,
                "'%.60s' may be day-first or month-first; write it like 2026-03-14 22:00", text);
}

static bool parse_value(Arena *arena, Setting *setting, const char *text, Error *error)
{
    switch (setting->spec->kind) {
    case KEY_FILE:
        setting->from_test = *text == '@' ? text + 1 : NULL;
        setting->path = *text == '@' ? NULL : assemble_path(arena, setting->entry.folder, text);
        return true;
    case KEY_FOLDER:
        setting->path = assemble_path(arena, setting->entry.folder, text);
        return true;
    case KEY_QUANTITY:
    case KEY_INTEGER:
        return parse_numbers(arena, setting, text, error);
    case KEY_WORD:
    case KEY_WORDS:
        return parse_words(arena, setting, text, error);
    case KEY_DATE:
        return date_parse(text, &setting->numbers[0]) ||
               FAIL(error, NOWHERE,
                    "%s is '%.60s', which is not a date or is ambiguous; write it like 2026-03-14",
                    setting->entry.key, text);
    case KEY_MOMENT:
        return parse_moment(arena, setting, text, error);
    default:
        return true;
    }
}

bool setting_parse(Arena *arena, Setting *setting, const char *text, Error *error)
{
    if (!*text && (setting->spec->kind != KEY_TEXT || setting->spec->required)) {
        return FAIL(error, setting->entry.place, "%s has no value; give it one, or remove the line",
                    setting->entry.key);
    }
    setting->numbers = NEW_ARRAY(arena, double, FEWEST_NUMBERS);
    return parse_value(arena, setting, text, error) || entry_blame(&setting->entry, error);
}

void settings_add(Arena *arena, Settings *settings, const Setting *setting)
{
    name_index_add(arena, &settings->keys, setting->entry.key);
    LIST_PUSH(arena, &settings->all, *setting);
}

void settings_complete(Arena *arena, Settings *settings, const Schema *schema,
                       const Section *section, const Settings *machine, Faults *faults)
{
    KeySpecs keys = schema_keys(arena, schema);
    for (size_t i = 0; i < keys.count; i++) {
        const KeySpec *spec = keys.items[i];
        const Setting *above = spec->from_machine ? setting_find(machine, spec->name) : NULL;
        Setting setting = {.spec = spec,
                           .entry = above
                                        ? above->entry
                                        : (Entry){spec->name, spec->fallback, settings->place, "."},
                           .inherited = above != NULL};
        const char *value = setting.entry.value;
        Error error;
        if (section_entry(section, spec->name)) {
            continue;
        }
        if (spec->required) {
            faults_report(faults, settings->place, "%s needs the key '%s'; add it: %s",
                          schema->name, spec->name, spec->help);
        } else if (value && setting_parse(arena, &setting, value, &error)) {
            settings_add(arena, settings, &setting);
        } else if (value) {
            faults_add(faults, &error);
        }
    }
}

const Setting *setting_find(const Settings *settings, const char *key)
{
    size_t at = name_index_find(&settings->keys, key);
    return at == NAME_ABSENT ? NULL : &settings->all.items[at];
}

const char *setting_text(const Settings *settings, const char *key)
{
    const Setting *setting = setting_find(settings, key);
    return setting && *setting->entry.value ? setting->entry.value : NULL;
}

double setting_number(const Settings *settings, const char *key)
{
    return setting_vector(settings, key).x;
}

Vec3 setting_vector(const Settings *settings, const char *key)
{
    const Setting *setting = setting_find(settings, key);
    return setting && !setting->deferred
               ? vec3(setting->numbers[0], setting->numbers[1], setting->numbers[2])
               : vec3(NAN, NAN, NAN);
}

int setting_choice(const Settings *settings, const char *key)
{
    const Setting *setting = setting_find(settings, key);
    return setting && setting->choices.count ? (int)setting->choices.items[0] : -1;
}

const char *setting_text_or(const Settings *settings, const char *key, const char *fallback)
{
    const char *text = setting_text(settings, key);
    return text ? text : fallback;
}

double setting_step(const Settings *settings, const char *key)
{
    const Setting *setting = setting_find(settings, key);
    return setting->unit->scale == INCH ? setting->numbers[0] / INCH * 10 : setting->numbers[0];
}

bool setting_given(const Settings *settings, const char *key)
{
    const Setting *setting = setting_find(settings, key);
    return setting && setting->given;
}

bool setting_is(const Settings *settings, const char *key, const char *word)
{
    const char *text = setting_text(settings, key);
    return text && name_equal(text, word);
}

Place setting_place(const Settings *settings, const char *key)
{
    const Setting *setting = setting_find(settings, key);
    return setting ? setting->entry.place : settings->place;
}

bool setting_files(Arena *arena, const Setting *setting, Sources memory, FileSet *set, Error *error)
{
    if (setting->spec->kind == KEY_FOLDER) {
        *set = (FileSet){.pattern = setting->path};
        /* A record holds nothing of a folder from which nothing was read. */
        return path_is_confined() || path_exists(path_join(arena, setting->path, ".")) ||
               FAIL(error, setting->entry.place, "there is no folder '%.200s'; check its name",
                    setting->entry.value);
    }
    const char *inside = path_join(arena, setting->entry.folder, "");
    size_t folder = strlen(inside);
    bool is_below = strncmp(setting->path, inside, folder) == 0;
    size_t literal = !setting->spec->columns ? strlen(setting->path) : is_below ? folder : 0;
    return file_set_find(arena, setting->path, literal, memory, set, error) ||
           FAIL(error, setting->entry.place, "%s: %s", setting->entry.value, error->text);
}

const char *setting_member(const Setting *setting, const char *family)
{
    return strcmp(setting->spec->name, family) == 0 ? setting->entry.key + strcspn(family, "*")
                                                    : NULL;
}

const Setting *settings_first_given(const Settings *settings, const char *keys)
{
    for (size_t i = 0; i < settings->all.count; i++) {
        const Setting *setting = &settings->all.items[i];
        if (setting->given && name_choice(setting->spec->name, keys) >= 0) {
            return setting;
        }
    }
    return NULL;
}

bool settings_refuse(const Settings *settings, const char *keys, const char *needed, Error *error)
{
    const Setting *setting = settings_first_given(settings, keys);
    return !setting || FAIL(error, setting->entry.place,
                            "%s has no effect without %s; add that, or remove this line",
                            setting->entry.key, needed);
}

bool settings_need_either(const Settings *settings, const char *suite, const char *one,
                          const char *other, Error *error)
{
    return setting_given(settings, one) != setting_given(settings, other) ||
           FAIL(error, setting_place(settings, other),
                "%s needs one kind of readings; give either `%s` or `%s`", suite, one, other);
}
