#include "engine/input/formats/ods.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/input/formats/cell_row.h"
#include "engine/input/formats/workbook.h"
#include "engine/input/table/cells.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 1 << 24, MOST_STYLES = 100000 };

#define LONGEST_DURATION 1e12

typedef struct {
    const Intake *intake;
    Workbook *workbook;
    CellRow *row;
    Text *style;      /* the name of the latest */
    NameIndex hidden; /* the styles of hidden sheets */
    size_t aside;     /* how deep inside a comment or a drawing */
    size_t line, row_repeats;
    struct {
        size_t column, repeats;
        bool is_open, in_paragraph, has_formula, has_value;
        Text *shown;
    } cell;
} Ods;

static size_t count_in(const XmlAttributes *attributes, const char *name)
{
    const char *text = xml_attribute(attributes, name);
    size_t count = text ? strtoul(text, NULL, 10) : 1;
    return count < 1 ? 1 : count > MOST_ROWS ? MOST_ROWS + 1 : count;
}

/* PT36H05M00.5S, perhaps with days before the T. */
static bool duration_parse(const char *text, double *seconds)
{
    static const double scales[] = {DAY, HOUR, MINUTE, 1};
    static const char letters[] = "DHMS";
    *seconds = 0;
    for (text = *text == 'P' ? text + 1 : NULL; text && *text;) {
        double count = 0;
        text = number_scan(text + (*text == 'T'), &count);
        const char *letter = text && *text ? strchr(letters, *text) : NULL;
        *seconds += letter ? count * scales[letter - letters] : 0;
        text = letter ? text + 1 : NULL;
    }
    return text && *seconds >= 0 && *seconds < LONGEST_DURATION;
}

static bool add_value(Ods *ods, const XmlAttributes *attributes, Error *error)
{
    static const char *const names[] = {"value", "date-value", "boolean-value", "time-value"};
    const char *type = xml_attribute(attributes, "value-type");
    bool is_text = type && strcmp(type, "string") == 0;
    bool is_percentage = type && strcmp(type, "percentage") == 0;
    double seconds;
    ods->cell.has_formula = xml_attribute(attributes, "formula") != NULL;
    ods->cell.has_value = false;
    for (size_t i = 0; !is_text && i < COUNT_OF(names); i++) {
        const char *value = xml_attribute(attributes, names[i]);
        ods->cell.has_value = value && *value;
        if (ods->cell.has_value && duration_parse(value, &seconds)) {
            cell_row_add_time(ods->row, seconds / DAY, SHOWN_AS_CLOCK, DAYS_FROM_1900);
            return true;
        }
        double fraction;
        if (ods->cell.has_value && is_percentage && number_parse(value, &fraction)) {
            cell_row_add_percent(ods->row, fraction);
            return true;
        }
        if (ods->cell.has_value) {
            return cell_row_add(ods->row, value, error);
        }
    }
    ods->cell.has_formula &= !is_text;
    return true;
}

static bool start_cell(Ods *ods, const XmlAttributes *attributes, Error *error)
{
    ods->cell.is_open = true;
    ods->cell.repeats = count_in(attributes, "number-columns-repeated");
    ods->cell.shown->data[ods->cell.shown->length = 0] = '\0';
    size_t rows = count_in(attributes, "number-rows-spanned");
    size_t columns = count_in(attributes, "number-columns-spanned");
    if (rows > 1 || columns > 1) {
        merges_add(workbook_merges(ods->workbook),
                   (Merge){ods->line, ods->cell.column, ods->line + rows - 1,
                           ods->cell.column + columns - 1});
    }
    return add_value(ods, attributes, error);
}

/* A formula that failed may keep a value of 0, and show its fault as text only. */
static bool end_cell(Ods *ods, Error *error)
{
    const char *shown = ods->cell.shown->data;
    bool failed =
        ods->cell.has_formula && ((*shown == '#' && shown[1] != '#') || name_after(shown, "Err:"));
    if (failed) {
        cell_row_clear(ods->row);
    }
    const char *text = failed                             ? shown
                       : ods->cell.has_value              ? ""
                       : ods->cell.has_formula && !*shown ? CELL_UNCALCULATED
                                                          : shown;
    size_t column = ods->cell.column;
    ods->cell.is_open = false;
    ods->cell.column += column > MAX_TABLE_COLUMNS ? 0 : ods->cell.repeats;
    return cell_row_add(ods->row, text, error) &&
           cell_row_close(ods->row, column, ods->cell.repeats, error);
}

static bool end_row(Ods *ods, Error *error)
{
    size_t end = ods->line + ods->row_repeats;
    if (ods->row->count && end > MOST_ROWS + 1) {
        return FAIL(error, ods->row->place,
                    "the sheet is over the limit of 16 million rows; thin it out or split it");
    }
    if (ods->row->count && !workbook_has_room(ods->workbook, end - 1, ods->row->place, error)) {
        return false;
    }
    for (; ods->row->count && ods->line < end && workbook_wants_rows(ods->workbook); ods->line++) {
        ods->row->place.line = ods->line;
        Row row = cell_row_cells(ods->row);
        if (!workbook_add_row(ods->workbook, &row, error)) {
            return false;
        }
    }
    ods->line = end;
    cell_row_begin(ods->row, end);
    return true;
}

static bool add_shown(Ods *ods, const char *text, Error *error)
{
    text_add_bytes(ods->cell.shown, text, strlen(text));
    return ods->cell.shown->length <= MAX_LINE_BYTES ||
           FAIL(error, ods->row->place, "a cell is over the limit of 1 MiB; shorten its text");
}

static bool start_in_cell(Ods *ods, const char *name, const XmlAttributes *attributes, Error *error)
{
    if (!ods->cell.in_paragraph) {
        ods->cell.in_paragraph = strcmp(name, "p") == 0;
        ods->aside = !ods->cell.in_paragraph;
        return ods->aside || !ods->cell.shown->length || add_shown(ods, " ", error);
    }
    return add_shown(ods, xml_text_before(attributes), error) &&
           (name_choice(name, "s|tab|line-break") < 0 || add_shown(ods, " ", error));
}

static void see_style(Ods *ods, const char *name, const XmlAttributes *attributes)
{
    Arena *scratch = ods->intake->scratch;
    bool is_style = strcmp(name, "style") == 0;
    const char *value = xml_attribute(attributes, is_style ? "name" : "display");
    if (value && is_style) {
        ods->style->length = 0;
        text_add(ods->style, "%.100s", value);
    } else if (value && strcmp(value, "false") == 0 && ods->hidden.names.count < MOST_STYLES) {
        name_index_add(scratch, &ods->hidden, arena_string(scratch, ods->style->data));
    }
}

static bool start_sheet(Ods *ods, const XmlAttributes *attributes, Error *error)
{
    const char *style = xml_attribute(attributes, "style-name");
    bool hidden = style && name_index_find(&ods->hidden, style) != NAME_ABSENT;
    const char *name = xml_attribute(attributes, "name");
    ods->line = 1;
    return workbook_enter(ods->workbook, name ? name : "", hidden, error);
}

static bool is_cell(const char *name)
{
    return strcmp(name, "table-cell") == 0 || strcmp(name, "covered-table-cell") == 0;
}

static bool on_start(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    Ods *ods = context;
    if (ods->aside || strcmp(name, "shapes") == 0 || strcmp(name, "dde-links") == 0) {
        ods->aside++;
    } else if (ods->cell.is_open) {
        return start_in_cell(ods, name, attributes, error);
    } else if (is_cell(name) && workbook_wants_rows(ods->workbook)) {
        return start_cell(ods, attributes, error);
    } else if (strcmp(name, "table-row") == 0) {
        ods->row_repeats = count_in(attributes, "number-rows-repeated");
        ods->cell.column = 1;
        cell_row_begin(ods->row, ods->line);
    } else if (strcmp(name, "table") == 0) {
        return start_sheet(ods, attributes, error);
    } else if (strcmp(name, "style") == 0 || strcmp(name, "table-properties") == 0) {
        see_style(ods, name, attributes);
    }
    return true;
}

static bool on_end(void *context, const char *name, char *text, Error *error)
{
    Ods *ods = context;
    if (ods->aside) {
        ods->aside--;
        return true;
    }
    if (ods->cell.in_paragraph) {
        ods->cell.in_paragraph = strcmp(name, "p") != 0;
        return add_shown(ods, text, error);
    }
    return ods->cell.is_open ? end_cell(ods, error)
                             : strcmp(name, "table-row") != 0 || end_row(ods, error);
}

static bool walk(void *format, Workbook *workbook, Error *error)
{
    Ods *ods = format;
    ods->workbook = workbook;
    return archive_parse(ods->intake->archive, "content.xml", &(XmlHandler){ods, on_start, on_end},
                         error);
}

bool ods_recognise(const Intake *intake)
{
    return intake->archive && archive_has(intake->archive, "content.xml");
}

bool ods_read(const Intake *intake, Error *error)
{
    Arena *scratch = intake->scratch;
    Ods ods = {intake, .row = cell_row_create(scratch, intake->source->path),
               .style = text_create(scratch), .cell.shown = text_create(scratch)};
    return workbook_read(intake, walk, &ods, error);
}
