#include "engine/campaign/reading.h"

#include "engine/base/text.h"
#include "engine/campaign/settings.h"

#include <string.h>

enum {
    READ_COLUMN,
    READ_UNIT,
    READ_ENCODING,
    READ_SHEET,
    READ_DECIMAL,
    READ_DATE_ORDER,
    READ_HEADER,
    READ_WHERE
};

const KeySpec READING_KEYS[] = {
    {"column.*", KEY_TEXT, .help = "the heading that a column has in the file"},
    {"unit.*", KEY_TEXT,
     .help = "the unit of a column whose heading gives none, or the size of one count: `2.5 um`"},
    {"encoding", KEY_TEXT, .help = "the file's encoding, if not UTF-8, UTF-16 or Windows-1252"},
    {"sheet", KEY_TEXT, .help = "the sheet of a workbook"},
    {"decimal", KEY_WORD, .choices = "point|comma",
     .help = "the decimal mark, where the file leaves it open"},
    {"date_order", KEY_WORD, .choices = "day-first|month-first|year-first",
     .help = "how to read 03/04/2026 or 26/03/04"},
    {"header", KEY_TEXT,
     .help = "the headings of a file that has none, with `-` for a column to skip"},
    {"where.*", KEY_TEXT, .help = "keeps only the rows that have this text under that heading"},
    {0},
};

static const KeySpec *owner_of(const char *key)
{
    size_t length = strcspn(key, ".");
    for (const KeySpec *spec = READING_KEYS; spec->name; spec++) {
        if (strcspn(spec->name, ".") == length && strncasecmp(spec->name, key, length) == 0) {
            return spec;
        }
    }
    return NULL;
}

bool reading_owns(const char *key)
{
    return owner_of(key) != NULL;
}

/* The key for one file, or for all if `file` is NULL. */
static const char *key_for(Arena *arena, const KeySpec *spec, const KeySpec *file,
                           const ColumnSpec *column)
{
    return arena_printf(arena, "%.*s%s%s%s%s", (int)strcspn(spec->name, "."), spec->name,
                        file ? "." : "", file ? file->name : "", column ? "." : "",
                        column ? column->name : "");
}

static Strings possible_keys(Arena *arena, const Schema *schema, const Section *section,
                             const KeySpec *spec)
{
    NameIndex keys = {0};
    KeySpecs files = schema_keys(arena, schema);
    bool per_column = strchr(spec->name, '*') != NULL;
    for (size_t i = 0; i < files.count; i++) {
        const KeySpec *file = files.items[i];
        for (const ColumnSpec *column = file->columns;
             column && column->name && section_entry(section, file->name); column++) {
            if (spec != &READING_KEYS[READ_UNIT] || column->unit) {
                name_index_add(arena, &keys,
                               key_for(arena, spec, NULL, per_column ? column : NULL));
                name_index_add(arena, &keys,
                               key_for(arena, spec, file, per_column ? column : NULL));
            }
        }
    }
    return keys.names;
}

/* The heading in `where.HEADING` or `where.KEY.HEADING`, and in `file` that key or NULL. */
static const char *filter_heading(const Schema *schema, Arena *arena, const char *key,
                                  const KeySpec **file)
{
    const char *rest = name_after(key, "where.");
    const char *dot = rest ? strchr(rest, '.') : NULL;
    *file = dot ? schema_key(schema, arena_copy(arena, rest, (size_t)(dot - rest))) : NULL;
    *file = *file && (*file)->columns && dot[1] ? *file : NULL;
    return *file ? dot + 1 : rest;
}

static bool check_key(Arena *arena, const Schema *schema, const Section *section,
                      const Entry *entry, Error *error)
{
    const KeySpec *spec = owner_of(entry->key);
    const char *key = entry->key;
    if (spec == &READING_KEYS[READ_WHERE]) { /* any heading will do, if there is such a table */
        const KeySpec *file;
        const char *heading = filter_heading(schema, arena, key, &file);
        if (!heading || !*heading) {
            return FAIL(error, entry->place,
                        "'%.80s' names no column; write it like `where.axis = X`", key);
        }
        spec = &READING_KEYS[READ_HEADER];
        key = key_for(arena, spec, file, NULL);
    }
    Strings keys = possible_keys(arena, schema, section, spec);
    return name_choice(key, text_join(arena, keys, "|")) >= 0 ||
           FAIL(error, entry->place, "'%.80s' fits no table or column of this test; %s", entry->key,
                key == entry->key ? name_suggestion(arena, key, keys) : "remove it");
}

bool reading_check(Arena *arena, const Schema *schema, const Section *section, const Entry *entry,
                   Error *error)
{
    const KeySpec *spec = owner_of(entry->key);
    if (!check_key(arena, schema, section, entry, error)) {
        return false;
    }
    KeySpec needing_a_value = *spec;
    needing_a_value.required = true;
    Setting setting = {.spec = &needing_a_value, .entry = *entry};
    if (!setting_parse(arena, &setting, entry->value, error)) {
        return false;
    }
    if (spec != &READING_KEYS[READ_UNIT] || unit_parse(arena, entry->value)) {
        return true;
    }
    error_set(
        error, NOWHERE,
        "'%.40s' is not a known unit; write one such as um, deg or min, or a count such as 2.5 um",
        entry->value);
    return entry_blame(entry, error);
}

static const char *value_for(Arena *arena, const Section *section, size_t which,
                             const KeySpec *file, const ColumnSpec *column)
{
    const Entry *own = section_entry(section, key_for(arena, &READING_KEYS[which], file, column));
    const Entry *entry =
        own ? own : section_entry(section, key_for(arena, &READING_KEYS[which], NULL, column));
    return entry ? entry->value : NULL;
}

/* Counting from 1, so that 0 is left for "detect". */
static int choice_for(Arena *arena, const Section *section, size_t which, const KeySpec *file)
{
    const char *value = value_for(arena, section, which, file, NULL);
    return value ? name_choice(value, READING_KEYS[which].choices) + 1 : 0;
}

/* A filter for this one file replaces that for all on the same heading. */
static Filters filters_for(Arena *arena, const Schema *schema, const Section *section,
                           const KeySpec *file)
{
    Filters filters = {0};
    for (size_t i = 0; i < section->entries.count; i++) {
        const Entry *entry = &section->entries.items[i];
        const KeySpec *only;
        const char *heading = filter_heading(schema, arena, entry->key, &only);
        if (heading && (only ? name_equal(only->name, file->name)
                             : !section_entry(section, arena_printf(arena, "where.%s.%s",
                                                                    file->name, heading)))) {
            LIST_PUSH(arena, &filters, (Filter){heading, entry->value});
        }
    }
    return filters;
}

TableOptions reading_options(Arena *arena, const Schema *schema, const Section *section,
                             const KeySpec *file)
{
    size_t count = column_count(file->columns);
    ColumnOptions *columns = NEW_ARRAY(arena, ColumnOptions, count);
    for (size_t i = 0; i < count; i++) {
        const char *unit = value_for(arena, section, READ_UNIT, file, &file->columns[i]);
        columns[i] =
            (ColumnOptions){value_for(arena, section, READ_COLUMN, file, &file->columns[i]),
                            unit ? unit_parse(arena, unit) : NULL};
    }
    return (TableOptions){columns,
                          value_for(arena, section, READ_ENCODING, file, NULL),
                          value_for(arena, section, READ_SHEET, file, NULL),
                          (DecimalMark)choice_for(arena, section, READ_DECIMAL, file),
                          (DateOrder)choice_for(arena, section, READ_DATE_ORDER, file),
                          value_for(arena, section, READ_HEADER, file, NULL),
                          .filters = filters_for(arena, schema, section, file)};
}
