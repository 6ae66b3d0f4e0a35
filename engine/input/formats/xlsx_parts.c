#include "engine/input/formats/xlsx_parts.h"

#include "engine/base/names.h"
#include "engine/base/path.h"
#include "engine/base/text.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STYLES = 1 << 20, MOST_STRING_BYTES = 1 << 28 };

typedef struct {
    Arena *arena;
    XlsxParts *parts;
    const char *path;
    const char *folder;
    NameIndex links;
    Strings targets;
    const char *strings_member, *styles_member;
    NameIndex format_ids;
    LIST(Shown) formats;
    bool in_cell_styles, in_phonetics;
    Text *string;
    size_t bytes; /* kept so far */
} Reading;

static const char *kept(Reading *reading, const XmlAttributes *attributes, const char *name)
{
    const char *value = xml_attribute(attributes, name);
    reading->bytes += (value ? strlen(value) : 0) + 64;
    return arena_string(reading->arena, value ? value : "");
}

/* A few kilobytes of zip can unpack to gigabytes of strings. */
static bool within_bounds(const Reading *reading, Error *error)
{
    const XlsxParts *parts = reading->parts;
    return (parts->sheets.count <= MAX_SHEETS && parts->styles.count <= MOST_STYLES &&
            reading->bytes <= MOST_STRING_BYTES) ||
           FAIL(error, (Place){reading->path, 0},
                "the workbook is over the limit of 1,000 sheets or 256 MiB of text; save the one "
                "sheet as CSV");
}

static bool on_link(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    Reading *reading = context;
    if (strcmp(name, "Relationship") != 0) {
        return true;
    }
    const char *target = kept(reading, attributes, "Target");
    const char *type = path_file_name(kept(reading, attributes, "Type"));
    target = *target == '/' ? target + 1 : path_join(reading->arena, reading->folder, target);
    if (name_index_add(reading->arena, &reading->links, kept(reading, attributes, "Id")) ==
        reading->targets.count) {
        LIST_PUSH(reading->arena, &reading->targets, target);
    }
    reading->strings_member = strcmp(type, "sharedStrings") == 0 ? target : reading->strings_member;
    reading->styles_member = strcmp(type, "styles") == 0 ? target : reading->styles_member;
    return within_bounds(reading, error);
}

static bool is_set(const XmlAttributes *attributes, const char *name)
{
    const char *value = xml_attribute(attributes, name);
    return value && name_choice(value, "1|true") >= 0;
}

static bool on_workbook(void *context, const char *name, const XmlAttributes *attributes,
                        Error *error)
{
    Reading *reading = context;
    /* Excel adds a second workbookPr, of another namespace and without the flag. */
    reading->parts->from_1904 |= strcmp(name, "workbookPr") == 0 && is_set(attributes, "date1904");
    reading->parts->wants_calculation |=
        strcmp(name, "calcPr") == 0 && is_set(attributes, "fullCalcOnLoad");
    size_t link = strcmp(name, "sheet") == 0
                      ? name_index_find(&reading->links, kept(reading, attributes, "id"))
                      : NAME_ABSENT;
    if (link < reading->targets.count) {
        XlsxSheet sheet = {kept(reading, attributes, "name"), reading->targets.items[link],
                           name_matches("*hidden", kept(reading, attributes, "state"))};
        LIST_PUSH(reading->arena, &reading->parts->sheets, sheet);
    }
    return within_bounds(reading, error);
}

static Shown shown_by_code(const char *code)
{
    Shown shown = SHOWN_AS_NUMBER;
    for (const char *c = code; *c; c++) {
        if (*c == '[' && c[1] && strchr("hHmMsS", c[1]) && c[1 + strspn(c + 1, "hHmMsS")] == ']') {
            return SHOWN_AS_DURATION;
        }
        const char *end = *c == '"' || *c == '['       ? strchr(c + 1, *c == '"' ? '"' : ']')
                          : strchr("\\_*", *c) && c[1] ? c + 1
                                                       : NULL;
        shown = end                                            ? shown
                : *c == '%'                                    ? SHOWN_AS_PERCENT
                : strchr("yYdD", *c)                           ? SHOWN_AS_DATE
                : strchr("hHsS", *c) && shown != SHOWN_AS_DATE ? SHOWN_AS_CLOCK
                                                               : shown;
        c = end ? end : c;
    }
    return shown;
}

static Shown shown_by_number(long id)
{
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35)) {
        return SHOWN_AS_CLOCK;
    }
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
               ? SHOWN_AS_DATE
           : id >= 45 && id <= 47 ? SHOWN_AS_DURATION
           : id == 9 || id == 10  ? SHOWN_AS_PERCENT
                                  : SHOWN_AS_NUMBER;
}

static bool on_style(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    Reading *reading = context;
    reading->in_cell_styles =
        strcmp(name, "cellXfs") == 0 ||
        (reading->in_cell_styles && name_choice(name, "cellStyleXfs|cellStyles|dxfs") < 0);
    if (strcmp(name, "numFmt") == 0 &&
        name_index_add(reading->arena, &reading->format_ids,
                       kept(reading, attributes, "numFmtId")) == reading->formats.count) {
        LIST_PUSH(reading->arena, &reading->formats,
                  shown_by_code(kept(reading, attributes, "formatCode")));
    }
    if (reading->in_cell_styles && strcmp(name, "xf") == 0) {
        const char *id = kept(reading, attributes, "numFmtId");
        size_t custom = name_index_find(&reading->format_ids, id);
        LIST_PUSH(reading->arena, &reading->parts->styles,
                  custom < reading->formats.count ? reading->formats.items[custom]
                                                  : shown_by_number(strtol(id, NULL, 10)));
    }
    return within_bounds(reading, error);
}

static bool on_string_start(void *context, const char *name, const XmlAttributes *attributes,
                            Error *error)
{
    (void)attributes, (void)error;
    ((Reading *)context)->in_phonetics |= strcmp(name, "rPh") == 0;
    return true;
}

/* Rich text comes in runs. Japanese text has its pronunciation after it, which is not shown. */
static bool on_string_end(void *context, const char *name, char *text, Error *error)
{
    Reading *reading = context;
    if (strcmp(name, "t") == 0 && !reading->in_phonetics) {
        text_add(reading->string, "%s", text);
        reading->bytes += strlen(text);
    } else if (strcmp(name, "si") == 0) {
        LIST_PUSH(reading->arena, &reading->parts->strings,
                  arena_copy(reading->arena, reading->string->data, reading->string->length));
        reading->string->length = 0;
        reading->bytes += 64;
    }
    reading->in_phonetics &= strcmp(name, "rPh") != 0;
    return within_bounds(reading, error);
}

bool xlsx_parts_read(Arena *arena, Archive *archive, XlsxParts *parts, Error *error)
{
    const char *workbook = archive_find(archive, "workbook.xml");
    Reading reading = {.arena = arena,
                       .parts = parts,
                       .path = archive_path(archive),
                       .folder = path_folder(arena, workbook),
                       .string = text_create(arena)};
    *parts = (XlsxParts){0};
    if (!archive_parse(archive, path_join(arena, reading.folder, "_rels/workbook.xml.rels"),
                       &(XmlHandler){&reading, on_link, NULL}, error) ||
        !archive_parse(archive, workbook, &(XmlHandler){&reading, on_workbook, NULL}, error)) {
        return false;
    }
    const char *styles = reading.styles_member ? reading.styles_member
                                               : path_join(arena, reading.folder, "styles.xml");
    const char *strings = reading.strings_member
                              ? reading.strings_member
                              : path_join(arena, reading.folder, "sharedStrings.xml");
    return (!archive_has(archive, styles) ||
            archive_parse(archive, styles, &(XmlHandler){&reading, on_style, NULL}, error)) &&
           (!archive_has(archive, strings) ||
            archive_parse(archive, strings, &(XmlHandler){&reading, on_string_start, on_string_end},
                          error));
}
