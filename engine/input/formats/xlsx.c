#include "engine/input/formats/xlsx.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/formats/xlsx_parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The day numbers of 1970-01-01, and that of the year 10000. */
#define EPOCH_FROM_1900 25569
#define EPOCH_FROM_1904 24107
#define LAST_DAY 2958466

typedef struct {
    const XlsxParts *parts;
    Builder *builder;
    bool probing; /* stop at the header */
    bool has_header, stopped;
    size_t tried;
    Place place;
    Text *bytes; /* the row's cells, each ending in a NUL, after an empty one */
    size_t offsets[MAX_TABLE_COLUMNS];
    char *cells[MAX_TABLE_COLUMNS];
    size_t count;
    struct {
        size_t column, start;
        char type;
        Shown shown;
        bool has_formula, has_value, in_phonetics;
    } cell;
} SheetReader;

static size_t whole_number(const char *text, size_t fallback)
{
    return text ? strtoul(text, NULL, 10) : fallback;
}

static void start_cell(SheetReader *reader, const XmlAttributes *attributes)
{
    const char *reference = xml_attribute(attributes, "r");
    size_t column = 0;
    for (; reference && *reference >= 'A' && *reference <= 'Z' && column <= MAX_TABLE_COLUMNS;
         reference++) {
        column = 26 * column + (size_t)(*reference - 'A' + 1);
    }
    size_t style = whole_number(xml_attribute(attributes, "s"), 0);
    const char *type = xml_attribute(attributes, "t");
    reader->cell.column = column ? column : reader->cell.column + 1;
    reader->cell.start = reader->bytes->length;
    reader->cell.type = (char)(!type ? 'n' : strcmp(type, "str") == 0 ? 'i' : *type);
    reader->cell.shown =
        style < reader->parts->styles.count ? reader->parts->styles.items[style] : SHOWN_AS_NUMBER;
    reader->cell.has_formula = reader->cell.has_value = reader->cell.in_phonetics = false;
}

static bool on_start(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    (void)error;
    SheetReader *reader = context;
    if (strcmp(name, "c") == 0) {
        start_cell(reader, attributes);
    } else if (strcmp(name, "row") == 0) {
        reader->place.line = whole_number(xml_attribute(attributes, "r"), reader->place.line + 1);
        reader->bytes->length = reader->cell.start = 1;
        reader->count = reader->cell.column = 0;
    }
    reader->cell.has_formula |= strcmp(name, "f") == 0;
    reader->cell.in_phonetics |= strcmp(name, "rPh") == 0;
    return true;
}

/* A time is a number of days. It is passed on as the text that a CSV file would have. */
static void add_time(SheetReader *reader, double days)
{
    double milliseconds = round(days * DAY * 1000);
    double seconds = floor(milliseconds / 1000);
    if (reader->cell.shown != SHOWN_AS_DURATION &&
        days >= (reader->cell.shown == SHOWN_AS_DATE ? 1 : 366)) {
        Arena *arena = arena_create();
        text_add(
            reader->bytes, "%.19s",
            timestamp_text(arena, seconds - DAY * (reader->parts->from_1904 ? EPOCH_FROM_1904
                                                                            : EPOCH_FROM_1900)));
        arena_destroy(arena);
    } else {
        text_add(reader->bytes, "%02.0f:%02.0f:%02.0f", floor(seconds / HOUR),
                 fmod(floor(seconds / MINUTE), 60), fmod(seconds, 60));
    }
    text_add(reader->bytes, ".%03.0f", milliseconds - 1000 * seconds);
}

static bool add_value(SheetReader *reader, const char *text, Error *error)
{
    const Strings *strings = &reader->parts->strings;
    double days;
    reader->cell.has_value |= *text || reader->cell.type == 'i';
    if (reader->cell.type == 's') {
        size_t index = whole_number(text, 0);
        if (index >= strings->count) {
            return FAIL(error, reader->place,
                        "a cell names a text that the workbook lacks; save it again");
        }
        text = strings->items[index];
    } else if (reader->cell.type == 'b') {
        text = *text == '1' ? "TRUE" : "FALSE";
    } else if (reader->cell.type == 'n' && reader->cell.shown != SHOWN_AS_NUMBER &&
               number_parse(text, &days) && days >= 0 && days < LAST_DAY) {
        add_time(reader, days);
        return true;
    }
    text_add_bytes(reader->bytes, text, strlen(text));
    return reader->bytes->length <= MAX_LINE_BYTES ||
           FAIL(error, reader->place, "the row is over the limit of 1 MiB; shorten its texts");
}

static bool end_cell(SheetReader *reader, Error *error)
{
    if (reader->cell.has_formula && !reader->cell.has_value) {
        text_add(reader->bytes, "=a formula that was never calculated");
    }
    size_t column = reader->cell.column;
    if (reader->bytes->length == reader->cell.start || !column) {
        return true;
    }
    if (column > MAX_TABLE_COLUMNS) {
        return builder_too_wide(reader->place, error);
    }
    text_add_bytes(reader->bytes, "", 1);
    while (reader->count < column) {
        reader->offsets[reader->count++] = 0;
    }
    reader->offsets[column - 1] = reader->cell.start;
    reader->cell.start = reader->bytes->length;
    return true;
}

static bool end_row(SheetReader *reader, Error *error)
{
    size_t first = reader->count;
    for (size_t i = reader->count; i-- > 0;) {
        reader->cells[i] = text_trim(reader->bytes->data + reader->offsets[i]);
        first = *reader->cells[i] ? i : first;
    }
    Row row = {reader->cells, reader->count, reader->place};
    reader->count = 0;
    if (first == row.count) {
        return true;
    }
    /* Below the header, only a lone cell is a comment: #3 may name a feature, and #REF! is a fault.
     */
    const char *text = row.cells[first];
    if (*text == '#' && (!reader->has_header || text[1] == ' ')) {
        builder_comment(reader->builder, text + 1);
        if (reader->has_header) {
            row.cells[first] = text_trim(row.cells[first] + 1);
            builder_skip_comment(reader->builder, &row);
        }
        return true;
    }
    if (reader->has_header) {
        row.count = row.count < builder_width(reader->builder)
                        ? row.count
                        : builder_width(reader->builder); /* notes may stand beside the table */
        return builder_add_row(reader->builder, &row, error);
    }
    reader->has_header = builder_try_header(reader->builder, &row);
    reader->stopped =
        reader->has_header ? reader->probing : ++reader->tried >= MAX_LINES_ABOVE_HEADER;
    return !reader->stopped;
}

static bool on_end(void *context, const char *name, char *text, Error *error)
{
    SheetReader *reader = context;
    reader->cell.in_phonetics &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "v") == 0 || (strcmp(name, "t") == 0 && !reader->cell.in_phonetics)) {
        return add_value(reader, text, error);
    }
    return strcmp(name, "c") == 0 ? end_cell(reader, error)
                                  : strcmp(name, "row") != 0 || end_row(reader, error);
}

static bool read_sheet(Archive *archive, const Sheet *sheet, SheetReader *reader, Error *error)
{
    reader->has_header = reader->stopped = false;
    reader->tried = reader->count = reader->cell.column = 0;
    reader->place = (Place){archive_path(archive), 0};
    reader->bytes->length = 0;
    text_add_bytes(reader->bytes, "", 1);
    reader->cell.start = 1;
    return archive_parse(archive, sheet->member, &(XmlHandler){reader, on_start, on_end}, error) ||
           reader->stopped;
}

static const Sheet *sheet_named(Arena *arena, const Archive *archive, const XlsxParts *parts,
                                const char *name, Error *error)
{
    Strings names = {0};
    for (size_t i = 0; i < parts->sheets.count; i++) {
        if (name_equal(parts->sheets.items[i].name, name)) {
            return &parts->sheets.items[i];
        }
        LIST_PUSH(arena, &names, parts->sheets.items[i].name);
    }
    error_set(error, (Place){archive_path(archive), 0}, "the workbook has no sheet '%.80s'; %s",
              name, name_suggestion(arena, name, names));
    return NULL;
}

static const Sheet *only_fitting_sheet(Archive *archive, SheetReader *reader, Error *error)
{
    const Sheet *found = NULL;
    for (const Sheet *sheet = reader->parts->sheets.items;
         sheet && sheet < reader->parts->sheets.items + reader->parts->sheets.count; sheet++) {
        if (sheet->hidden) {
            continue;
        }
        reader->builder = builder_fresh(reader->builder);
        if (!read_sheet(archive, sheet, reader, error)) {
            return NULL;
        }
        if (reader->has_header && found) {
            error_set(error, (Place){archive_path(archive), 0},
                      "the choice of sheet is ambiguous, as both '%.60s' and '%.60s' have the "
                      "columns; add `sheet = NAME` to the test",
                      found->name, sheet->name);
            return NULL;
        }
        found = reader->has_header ? sheet : found;
    }
    if (!found) {
        builder_no_header(reader->builder, error);
    }
    return found;
}

bool xlsx_read(Arena *scratch, Archive *archive, const char *name, Builder *builder, Error *error)
{
    XlsxParts parts;
    if (!xlsx_parts_read(scratch, archive, &parts, error)) {
        return false;
    }
    SheetReader *reader = NEW(scratch, SheetReader);
    *reader = (SheetReader){
        .parts = &parts, .builder = builder, .probing = true, .bytes = text_create(scratch)};
    const Sheet *sheet = name ? sheet_named(scratch, archive, &parts, name, error)
                              : only_fitting_sheet(archive, reader, error);
    reader->builder = builder;
    reader->probing = false;
    if (sheet && parts.sheets.count > 1) {
        builder_note(builder, arena_printf(scratch, "the sheet '%s' was read.", sheet->name));
    }
    return sheet && read_sheet(archive, sheet, reader, error) &&
           (reader->has_header || builder_no_header(builder, error));
}
